package org.cubetiler.input.format.stac;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.cubetiler.base.files.Locations;
import org.cubetiler.base.parallel.Workers;
import org.cubetiler.input.find.SourceFinder;
import org.cubetiler.testing.Cli;
import org.cubetiler.testing.Faults;
import org.cubetiler.testing.FileServer;
import org.cubetiler.testing.Sources;
import org.cubetiler.testing.Stac;
import org.cubetiler.tiling.option.Converters;
import org.cubetiler.tiling.option.InputOptions;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Catalogs on a disk and on the web. */
class StacCatalogTest {
  private static final String TIME = "2020-01-01T00:00:00Z";

  @TempDir Path site;
  private FileServer server;

  @BeforeEach
  void start() throws IOException {
    server = new FileServer(site);
    for (int value = 1; value <= 3; value++) {
      Faults.flat(value).write(site.resolve(value + ".tif"));
    }
  }

  @AfterEach
  void stop() {
    server.close();
  }

  private Path write(String path, String json) throws IOException {
    Files.createDirectories(site.resolve(path).getParent());
    return Files.writeString(site.resolve(path), json);
  }

  private static List<String> namesIn(Object input, String options) throws IOException {
    InputOptions reading = new InputOptions();
    Converters.parser(reading).parseArgs(Cli.arguments(options).toArray(String[]::new));
    return new SourceFinder(Sources.LOCAL, null, Workers.onThreads())
        .find(List.of(input.toString()), reading.toReadOptions()).files().stream()
            .map(file -> Locations.name(file.location()))
            .toList();
  }

  @Test
  void aTreeGivesEachFileOnceWithLaterDatesOnTop() throws IOException {
    Path root =
        write(
            "catalog.json",
            Stac.catalog(
                Stac.link("root", "catalog.json"),
                Stac.link("child", "./a/collection.json"),
                Stac.link("child", "b/collection.json")));
    write(
        "a/collection.json",
        Stac.catalog(
            Stac.link("parent", "../catalog.json"),
            Stac.link("item", "new.json"),
            Stac.link("item", "old.json")));
    write(
        "b/collection.json",
        Stac.catalog(Stac.link("item", "../a/old.json"), Stac.link("item", "middle.json")));
    write("a/new.json", Stac.item("../1.tif", "2020-01-01T03:00:00Z"));
    write("a/old.json", Stac.item("../3.tif", "2020-01-01T05:00:00+04:00"));
    write("b/middle.json", Stac.item("../2.tif", "2020-01-01T02:00:00.5Z"));
    server.hook =
        exchange ->
            exchange.getRequestURI().getPath().equals("/moved/latest")
                && FileServer.redirect(exchange, "/catalog.json");
    for (Object input :
        List.of(root, server.address("catalog.json"), server.address("moved/latest"))) {
      assertThat(namesIn(input, "")).containsExactly("3.tif", "2.tif", "1.tif");
    }
  }

  @Test
  void theCollectionOfAnApiLeadsToPagesThatMayBePosted() throws IOException {
    write("collection", Stac.catalog(Stac.link("items", "/items")));
    server.hook =
        exchange -> {
          String body =
              new String(exchange.getRequestBody().readAllBytes(), StandardCharsets.UTF_8);
          int page =
              List.of("", "{\"limit\":1,\"page\":2}", "{\"limit\":1,\"page\":3}").indexOf(body) + 1;
          String post = "{\"rel\":\"next\",\"href\":\"items\",\"method\":\"POST\",";
          String next =
              List.of(
                      post + "\"body\":{\"limit\":1,\"page\":2}}",
                      post + "\"merge\":true,\"body\":{\"page\":3}}",
                      "")
                  .get(page - 1);
          return exchange.getRequestURI().getPath().equals("/items")
              && FileServer.send(
                  exchange, 200, Stac.page(List.of(Stac.item(page + ".tif", TIME)), next));
        };
    assertThat(namesIn(server.address("collection"), ""))
        .containsExactly("1.tif", "2.tif", "3.tif");
  }

  @Test
  void anUnclearAssetIsTheUsersChoice() throws IOException {
    Path item =
        write(
            "item.json",
            Stac.itemOf(
                "\"x_2m.tif\":{\"href\":\"1.tif\"},\"x_5m.tif\":{\"href\":\"2.tif\"},\"text\":{\"href\":\"a.txt\"}",
                TIME));
    Cli.run("info", item).assertRefused("item.json", "--asset", "x_2m.tif, x_5m.tif, text");
    Cli.run("info --asset dem", item).assertRefused("no asset 'dem'", "x_2m.tif");
    assertThat(namesIn(item, "--asset *_5m.tif")).containsExactly("2.tif");
    assertThat(
            namesIn(
                write(
                    "only.json",
                    Stac.itemOf(
                        "\"visual\":{\"href\":\"3.tif\"},\"thumbnail\":{\"href\":\"a.png\"}",
                        TIME)),
                ""))
        .containsExactly("3.tif");
  }

  @Test
  @Timeout(60)
  void aCatalogThatNeverEndsIsRefused() throws IOException {
    write("a.json", Stac.catalog(Stac.link("child", "b.json")));
    write("b.json", Stac.catalog(Stac.link("child", "a.json")));
    write("page.json", Stac.page(List.of(Stac.item("1.tif", TIME)), "page.json"));
    server.hook =
        exchange -> {
          String path = exchange.getRequestURI().getPath();
          String further = "?" + server.requests.size();
          return switch (path) {
            case "/same" ->
                FileServer.send(
                    exchange, 200, Stac.page(List.of(Stac.item("1.tif" + further, TIME)), further));
            case "/empty" -> FileServer.send(exchange, 200, Stac.page(List.of(), further));
            case "/deep" ->
                FileServer.send(exchange, 200, Stac.catalog(Stac.link("child", further)));
            default -> false;
          };
        };
    Cli.run("info", site.resolve("a.json")).assertRefused("b.json", "loops");
    Cli.run("info", write("self.json", Stac.item("self.json", TIME)))
        .assertRefused("self.json", "loops");
    Map.of(
            "a.json",
            "loops",
            "page.json",
            "loops",
            "same",
            "loops",
            "empty",
            "loops",
            "deep",
            "limit of 32")
        .forEach(
            (name, words) ->
                Cli.run("info", server.address(name)).assertRefused(server.address(name), words));
    assertThat(server.requests).hasSizeLessThan(200);
  }

  @Test
  void whatIsNoCatalogOrHasNoItemSaysSo() throws IOException {
    Cli.run("info", write("a.json", "{\"a\": 1}")).assertRefused("a.json", "no STAC");
    Cli.run("info", write("b.json", "{\"type\": ")).assertRefused("b.json", "not valid JSON");
    Cli.run("info", write("c.json", Stac.page(List.of(), "")))
        .assertRefused("c.json", "without any item");
    Cli.run("info", write("d.json", Stac.item("1.tif", "yesterday")))
        .assertRefused("d.json", "no date");
  }
}
