package org.cubetiler.input.format.stac;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.CharConversionException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.files.Locations;
import org.cubetiler.base.files.Storage;
import org.cubetiler.base.files.TransferQueue;
import org.cubetiler.base.files.WebAddresses;
import org.cubetiler.input.archive.Archives;
import org.cubetiler.input.reader.Opening;
import org.jspecify.annotations.Nullable;

/**
 * Finds the files of a STAC Item, ItemCollection, Collection or Catalog. It follows the links
 * {@code child}, {@code item} and {@code next} a step at a time, reading each step's documents side
 * by side.
 */
public final class StacCatalog {
  private static final int MAX_BYTES = 64 << 20;
  private static final int MAX_DEPTH = 32;
  private static final int READ_AT_ONCE = 1024;

  /** A limit on the documents that lead to others, which ends a catalog that never does. */
  private static final int MAX_LISTS = 20_000;

  private static final int MAX_EMPTY_PAGES = 100;
  private static final Pattern JSON =
      Pattern.compile("(\u00ef\u00bb\u00bf)?\\s*+\\{\\s*+\"(?!cubetiler)[ -~]*?\"\\s*+:");

  /**
   * A document that is to be read.
   *
   * @param body what to post for it; null for a GET
   * @param page how many links named next lead to it
   * @param emptyPages how many pages just before it held nothing
   */
  private record Link(
      String location,
      @Nullable JsonNode body,
      @Nullable Link from,
      int depth,
      int page,
      int emptyPages) {
    String identity() {
      return body == null ? location : location + " " + body;
    }
  }

  /** What a document holds. */
  private record Content(Link link, List<StacItem> items, List<Link> links) {}

  private final ObjectMapper mapper = new ObjectMapper();
  private final Opening opening;
  private final Map<String, StacItem> items = new HashMap<>();
  private final Set<String> seen = new HashSet<>();
  private int lists;

  private StacCatalog(Opening opening) {
    this.opening = opening;
  }

  /** Any JSON object that is not our own is taken for STAC, as its telling keys may come last. */
  public static boolean startsLike(String head) {
    return JSON.matcher(head).lookingAt();
  }

  /** The items' files, with the later dates last. A web address keeps its query. */
  public static List<String> filesOf(Opening opening, int maxFiles) throws IOException {
    BadInputException.require(
        !Archives.isPacked(opening.named()),
        "is a catalog inside an archive, which is not read; unpack it");
    StacCatalog catalog = new StacCatalog(opening);
    Link first =
        new Link(
            opening.location().replaceFirst("(^http.*)#\\d+$", "$1") + opening.named().query(),
            null,
            null,
            0,
            0,
            0);
    catalog.seen.add(first.identity());
    // The first document is fetched again, as only a fetch shows where a redirect has led.
    List<Link> step = List.of(first);
    while (!step.isEmpty()) {
      List<Link> next = new ArrayList<>();
      for (int start = 0; start < step.size(); start += READ_AT_ONCE) {
        for (Content content :
            catalog.readAll(step.subList(start, Math.min(step.size(), start + READ_AT_ONCE)))) {
          next.addAll(catalog.take(content));
        }
        BadInputException.require(
            catalog.items.size() + next.size() <= maxFiles,
            String.format(Locale.ROOT, "leads to more than the limit of %,d items", maxFiles));
      }
      step = next;
    }
    BadInputException.require(!catalog.items.isEmpty(), "is a STAC catalog without any item");
    return catalog.items.values().stream().sorted(StacItem.ORDER).map(StacItem::location).toList();
  }

  private List<Content> readAll(List<Link> links) throws IOException {
    Content[] contents = new Content[links.size()];
    try (TransferQueue reads = TransferQueue.wide()) {
      for (int i = 0; i < contents.length; i++) {
        int position = i;
        Link link = links.get(i);
        String body = link.body == null ? null : link.body.toString();
        reads.add(
            link.location,
            () ->
                contents[position] =
                    contentOf(link, opening.storage().document(link.location, body, MAX_BYTES)));
      }
    }
    return List.of(contents);
  }

  /** Keeps a document's items, and returns the links that are still to be followed. */
  private List<Link> take(Content content) {
    int before = items.size();
    content.items.forEach(item -> items.putIfAbsent(item.identity(), item));
    // Pages of a search may overlap, but one that brings nothing new must be the last.
    boolean repeats =
        content.link.page > 0
            && !content.items.isEmpty()
            && items.size() == before
            && !content.links.isEmpty();
    if (repeats || content.link.emptyPages > MAX_EMPTY_PAGES) {
      throw new BadInputException("is a catalog that loops: its pages go on without any new item")
          .in(content.link.location);
    }
    lists += content.links.isEmpty() && !content.items.isEmpty() ? 0 : 1;
    BadInputException.require(
        lists <= MAX_LISTS,
        "leads to more than the limit of 20,000 catalogs and pages; ask a search for larger pages,"
            + " with limit=");
    List<Link> fresh = new ArrayList<>();
    for (Link link : content.links) {
      if (link.depth > MAX_DEPTH) {
        throw new BadInputException("lies deeper than the limit of " + MAX_DEPTH + " catalogs")
            .in(link.location);
      }
      if (seen.add(link.identity())) {
        fresh.add(link);
      } else if (Stream.iterate(link.from, Objects::nonNull, Link::from)
          .anyMatch(earlier -> earlier.identity().equals(link.identity()))) {
        throw new BadInputException("is a catalog that loops: it links back to " + link.location)
            .in(content.link.location);
      }
    }
    return fresh;
  }

  private Content contentOf(Link link, Storage.Document document) throws IOException {
    try {
      JsonNode json = parse(document.bytes);
      UnaryOperator<String> resolve = href -> resolve(document.location, href);
      String asset = opening.options().asset();
      String type = json.path("type").asText();
      if (type.equals("Feature")) {
        return new Content(link, List.of(StacItem.of(json, asset, resolve)), List.of());
      }
      boolean isPage = type.equals("FeatureCollection");
      BadInputException.require(
          isPage || type.matches("Catalog|Collection") || json.has("stac_version"),
          "is JSON, but no STAC Item, ItemCollection, Collection or Catalog");
      List<StacItem> own = new ArrayList<>();
      json.path("features").forEach(feature -> own.add(StacItem.of(feature, asset, resolve)));
      return new Content(link, own, linksOf(json, link, own.isEmpty() && isPage, resolve));
    } catch (BadInputException e) {
      throw e.in(link.location);
    }
  }

  /** The parser's own message would quote the text, and with it any signature. */
  private JsonNode parse(byte[] bytes) throws IOException {
    try {
      return mapper.readTree(bytes);
    } catch (JsonProcessingException | CharConversionException e) {
      throw new BadInputException("is not valid JSON");
    }
  }

  /** A collection of an API has no links to its items, but one to their first page. */
  private static List<Link> linksOf(
      JsonNode json, Link own, boolean emptyPage, UnaryOperator<String> resolve) {
    List<JsonNode> all = new ArrayList<>();
    json.path("links").forEach(all::add);
    boolean listsItems =
        all.stream().anyMatch(link -> link.path("rel").asText().matches("child|item"));
    boolean isPage = json.has("features");
    List<Link> links = new ArrayList<>();
    for (JsonNode link : all) {
      String relation = link.path("rel").asText();
      boolean next = relation.equals("next");
      boolean wanted = next || (!isPage && relation.matches(listsItems ? "child|item" : "items"));
      if (wanted && !link.path("type").asText().contains("html")) {
        BadInputException.require(
            link.path("headers").isEmpty(),
            "has a link that needs headers of its own, which are not sent");
        links.add(
            new Link(
                resolve.apply(link.path("href").asText("")),
                bodyOf(link, own),
                own,
                own.depth + (next ? 0 : 1),
                next ? own.page + 1 : 0,
                emptyPage ? own.emptyPages + 1 : 0));
      }
    }
    return links;
  }

  private static @Nullable JsonNode bodyOf(JsonNode link, Link own) {
    if (!link.path("method").asText().equalsIgnoreCase("POST")) {
      return null;
    }
    ObjectNode body = JsonNodeFactory.instance.objectNode();
    if (link.path("merge").asBoolean()) {
      BadInputException.require(
          own.body != null || WebAddresses.queryOf(own.location).isEmpty(),
          "has a link that adds to a posted search, but was asked for by its address");
      Optional.ofNullable(own.body).map(ObjectNode.class::cast).ifPresent(body::setAll);
    }
    return link.path("body") instanceof ObjectNode given ? body.setAll(given) : body;
  }

  private static String resolve(String document, String href) {
    String link = href.replaceFirst("^s3://", "s3a://");
    if (!Locations.isWeb(document)) {
      return Locations.beside(document, link);
    }
    String location = WebAddresses.resolve(document, link);
    Locations.requireNamableFromWeb(location, document);
    return location;
  }
}
