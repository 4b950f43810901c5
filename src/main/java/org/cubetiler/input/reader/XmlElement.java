package org.cubetiler.input.reader;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.XMLConstants;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.cubetiler.base.failure.BadInputException;
import org.w3c.dom.Element;
import org.w3c.dom.NamedNodeMap;
import org.w3c.dom.Node;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.DefaultHandler;

/**
 * An element of a small XML document. A DOCTYPE is refused, so no entity is ever expanded. As in
 * GDAL, names ignore case.
 */
public record XmlElement(Element element) {
  public static XmlElement parse(byte[] xml) {
    try {
      DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultInstance();
      factory.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
      factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
      factory.setAttribute("jdk.xml.maxElementDepth", "64");
      DocumentBuilder builder = factory.newDocumentBuilder();
      builder.setErrorHandler(new DefaultHandler());
      return new XmlElement(builder.parse(new ByteArrayInputStream(xml)).getDocumentElement());
    } catch (SAXException | IOException e) {
      throw new BadInputException("has XML that cannot be read: " + e.getMessage());
    } catch (ParserConfigurationException e) {
      throw new IllegalStateException(e);
    }
  }

  public String name() {
    return element.getTagName();
  }

  /** Empty if there is no such attribute. */
  public String attribute(String name) {
    NamedNodeMap all = element.getAttributes();
    return IntStream.range(0, all.getLength())
        .mapToObj(all::item)
        .filter(each -> each.getNodeName().equalsIgnoreCase(name))
        .findFirst()
        .map(Node::getNodeValue)
        .orElse("");
  }

  public boolean isOneOf(Collection<String> names) {
    return names.stream().anyMatch(name()::equalsIgnoreCase);
  }

  public String text() {
    return element.getTextContent().strip();
  }

  public List<XmlElement> children() {
    List<XmlElement> children = new ArrayList<>();
    for (Node node = element.getFirstChild(); node != null; node = node.getNextSibling()) {
      if (node instanceof Element child) {
        children.add(new XmlElement(child));
      }
    }
    return children;
  }

  public List<XmlElement> children(String name) {
    return children().stream().filter(child -> child.name().equalsIgnoreCase(name)).toList();
  }

  public Optional<XmlElement> child(String name) {
    return children(name).stream().findFirst();
  }

  /** All elements at any depth with this name, in whatever namespace. */
  public Stream<XmlElement> all(String pattern) {
    return children().stream()
        .flatMap(
            child ->
                Stream.concat(
                    Stream.of(child)
                        .filter(
                            each -> each.name().replaceFirst(".*:", "").matches("(?i)" + pattern)),
                    child.all(pattern)));
  }
}
