package org.turnstile.adapter.file;

import java.io.StringReader;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;
import org.turnstile.adapter.json.JsonField;
import org.turnstile.adapter.text.BadInputException;
import org.turnstile.adapter.text.Limits;
import org.turnstile.adapter.text.SafeText;

/** The nodes and edges of a GraphML document, with their lines. A DOCTYPE is refused, so no entity is ever resolved. */
final class GraphMl {
    /** A node or an edge. */
    static final class Element {
        private final String place;
        private final Map<String, String> attributes = new HashMap<>();
        private final Map<String, String> data = new HashMap<>();

        private Element(XMLStreamReader xml) {
            place = placeOf(xml);
            for (int i = 0; i < xml.getAttributeCount(); i++) {
                attributes.put(xml.getAttributeLocalName(i), xml.getAttributeValue(i));
            }
        }

        JsonField attribute(String name) {
            return field(name, attributes.get(name))
                    .orElseThrow(() -> new BadInputException(place, "the attribute " + name + " is missing"));
        }

        /** The data under a key's {@code attr.name}, in any letter case. */
        Optional<JsonField> data(String name) {
            return field(name, data.get(name.toLowerCase(Locale.ROOT)));
        }

        boolean isDirected() {
            return Boolean.parseBoolean(attributes.get("directed"));
        }

        private Optional<JsonField> field(String name, @Nullable String text) {
            return Optional.ofNullable(text)
                    .filter(value -> !value.isBlank())
                    .map(value -> JsonField.of(value, place + ", " + name));
        }
    }

    private final List<Element> nodes = new ArrayList<>();
    private final List<Element> edges = new ArrayList<>();
    private final Map<String, Element> keys = new HashMap<>();
    private final Deque<Element> open = new ArrayDeque<>();
    private boolean directed;
    private int graphs;

    private GraphMl() {}

    static GraphMl parse(String text) {
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        if (text.contains("<!DOCTYPE")) {
            throw new BadInputException(
                    "", "has a DOCTYPE, which is not read because it can name other files; remove it");
        }
        GraphMl graph = new GraphMl();
        try {
            graph.read(factory.createXMLStreamReader(new StringReader(text.stripLeading())));
        } catch (XMLStreamException e) {
            throw new BadInputException(
                    e.getLocation() == null ? "" : "line " + e.getLocation().getLineNumber(),
                    "not valid XML: " + String.valueOf(e.getMessage()).replaceFirst("(?s).*Message: ", ""));
        }
        return graph;
    }

    List<Element> nodes() {
        return nodes;
    }

    List<Element> edges() {
        return edges;
    }

    private void read(XMLStreamReader xml) throws XMLStreamException {
        StringBuilder text = new StringBuilder();
        while (xml.hasNext()) {
            int event = xml.next();
            if (event == XMLStreamConstants.START_ELEMENT) {
                text.setLength(0);
                start(xml);
            } else if (event == XMLStreamConstants.CHARACTERS || event == XMLStreamConstants.CDATA) {
                text.append(xml.getText());
            } else if (event == XMLStreamConstants.END_ELEMENT) {
                end(xml.getLocalName(), text.toString().strip());
            }
        }
    }

    private void start(XMLStreamReader xml) {
        String tag = xml.getLocalName();
        Element element = new Element(xml);
        if (open.isEmpty() && !tag.equals("graphml")) {
            throw new BadInputException(element.place, "is XML but not GraphML: its root is " + SafeText.quoted(tag));
        }
        if (open.size() == Limits.NESTING) {
            throw new BadInputException(element.place, "nesting is over the limit of " + Limits.NESTING + " levels");
        }
        open.push(element);
        if (tag.equals("hyperedge") || (tag.equals("graph") && ++graphs > 1)) {
            throw new BadInputException(element.place, "only one graph of plain edges can be read");
        }
        if (tag.equals("graph")) {
            directed = "directed".equals(element.attributes.get("edgedefault"));
        } else if (tag.equals("key")) {
            keys.put(element.attribute("id").text(), element);
        } else if (tag.equals("node") || tag.equals("edge")) {
            (tag.equals("node") ? nodes : edges).add(element);
            element.attributes.putIfAbsent("directed", String.valueOf(directed));
            keys.values().stream()
                    .filter(key -> List.of(tag, "all").contains(key.attributes.getOrDefault("for", "all")))
                    .forEach(key -> element.data.putAll(key.data));
        }
    }

    private void end(String tag, String text) {
        Element element = open.pop();
        if (tag.equals("default")) {
            open.element().data.put(nameOf(open.element()), text);
        } else if (tag.equals("data")) {
            String id = element.attribute("key").text();
            Element key = keys.get(id);
            open.element().data.put(key == null ? id.toLowerCase(Locale.ROOT) : nameOf(key), text);
        }
    }

    private static String nameOf(Element key) {
        return key.attributes
                .getOrDefault("attr.name", key.attribute("id").text())
                .toLowerCase(Locale.ROOT);
    }

    private static String placeOf(XMLStreamReader xml) {
        return "line " + xml.getLocation().getLineNumber();
    }
}
