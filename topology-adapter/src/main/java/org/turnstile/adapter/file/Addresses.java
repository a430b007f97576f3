package org.turnstile.adapter.file;

import java.net.URI;
import java.net.URISyntaxException;
import java.util.Locale;
import java.util.regex.Pattern;
import org.turnstile.adapter.json.JsonField;
import org.turnstile.adapter.text.SafeText;

/** Checks the addresses of hosts in a file, without ONOS and without a name lookup. */
final class Addresses {
    private static final Pattern IPV4 = Pattern.compile("((25[0-5]|(2[0-4]|1\\d|[1-9]|)\\d)(\\.(?!$)|$)){4}");
    private static final Pattern MAC = Pattern.compile("\\p{XDigit}{2}([:-]\\p{XDigit}{2}){5}");

    private Addresses() {}

    static String ip(JsonField field) {
        String ip = field.name().toLowerCase(Locale.ROOT);
        if (!IPV4.matcher(ip).matches() && !isIpv6(ip)) {
            throw field.error(SafeText.quoted(ip) + " is not an IP address such as 10.0.0.1");
        }
        return ip;
    }

    static String mac(String text, JsonField field) {
        if (!MAC.matcher(text).matches()) {
            throw field.error(SafeText.quoted(text) + " is not a MAC address such as 00:00:00:00:00:01");
        }
        return text.toUpperCase(Locale.ROOT).replace('-', ':');
    }

    private static boolean isIpv6(String text) {
        try {
            return text.matches("[\\p{XDigit}:.]+") && new URI("//[" + text + "]").getHost() != null;
        } catch (URISyntaxException e) {
            return false;
        }
    }
}
