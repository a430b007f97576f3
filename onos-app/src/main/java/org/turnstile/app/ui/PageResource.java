package org.turnstile.app.ui;

import java.io.InputStream;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.ws.rs.GET;
import javax.ws.rs.NotFoundException;
import javax.ws.rs.Path;
import javax.ws.rs.PathParam;
import javax.ws.rs.core.Response;

/** The web page and its files. */
@Path("ui")
public final class PageResource {
    /** Nothing from another origin, no inline code, no framing, and no text that is parsed as markup. */
    private static final String POLICY = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
            + "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; "
            + "require-trusted-types-for 'script'; trusted-types 'none'";

    /** A folder's name has no dot, so no path leads out of the page's files. */
    private static final Pattern FILE = Pattern.compile("(?:[\\w-]+/){0,2}[\\w-][\\w.-]*\\.(\\w+)");

    private static final Map<String, String> TYPES =
            Map.of("html", "text/html", "js", "text/javascript", "css", "text/css", "svg", "image/svg+xml");

    @GET
    public Response page() {
        return file("index.html");
    }

    @GET
    @Path("{name: .+}")
    public Response file(@PathParam("name") String name) {
        Matcher file = FILE.matcher(name);
        String type = file.matches() ? TYPES.get(file.group(1)) : null;
        InputStream content = type == null ? null : PageResource.class.getResourceAsStream("/ui/" + name);
        if (content == null) {
            throw new NotFoundException();
        }
        return Response.ok(content, type + "; charset=utf-8")
                .header("Content-Security-Policy", POLICY)
                .build();
    }
}
