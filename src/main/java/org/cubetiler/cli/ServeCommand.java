package org.cubetiler.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.net.BindException;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.files.Locations;
import org.cubetiler.base.files.Secrets;
import org.cubetiler.base.files.Storage;
import org.cubetiler.pyramid.store.Pyramid;
import org.cubetiler.use.viewer.ExportRoutes;
import org.cubetiler.use.viewer.Scene;
import org.cubetiler.use.viewer.ServedExport;
import org.cubetiler.use.viewer.ViewerRoutes;
import org.cubetiler.use.viewer.WebServer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "serve",
    description =
        "Shows a pyramid as a globe in the browser, or an export in Cesium, MapLibre or Pannellum,"
            + " until it is stopped.")
final class ServeCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Parameters(
      paramLabel = "PYRAMID",
      arity = "1..2",
      description =
          "A pyramid, and perhaps a second to drape over its relief. Or an export's folder, or a"
              + " .pmtiles file.")
  List<String> folders = new ArrayList<>();

  @Option(
      names = "--port",
      paramLabel = "P",
      description = "Default: 8080. With 0, any that is free.")
  Integer port = 8080;

  @Option(
      names = "--host",
      paramLabel = "ADDRESS",
      description =
          "Where to listen. Default: 127.0.0.1. Anyone who can reach it can read the pyramid.")
  String host = "127.0.0.1";

  @Mixin ConfOptions conf = new ConfOptions();

  @Override
  public Integer call() throws IOException, InterruptedException {
    if (port < 0 || port > 65535) {
      throw new BadInputException("--port must be from 0 to 65535, not " + port);
    }
    Storage storage = conf.storage();
    String first = Locations.of(folders.get(0));
    Optional<ServedExport> export =
        folders.size() == 1 && Pyramid.find(storage, first).isEmpty()
            ? ServedExport.find(storage, first)
            : Optional.empty();
    WebServer.Routes routes = export.isPresent() ? new ExportRoutes(export.get()) : viewer(storage);
    InetSocketAddress address = new InetSocketAddress(host, port);
    if (address.isUnresolved()) {
      throw new BadInputException("--host " + host + " is no address of this machine");
    }
    PrintWriter err = spec.commandLine().getErr();
    try (WebServer server =
        new WebServer(
            routes,
            address,
            error -> err.println("cubetiler: " + Text.printable(Secrets.hide(error))))) {
      spec.commandLine().getOut().println("Serving at " + server.url() + " until Ctrl-C.");
      if (export.isPresent()) {
        spec.commandLine()
            .getOut()
            .println(
                "That page shows the export. To publish it, save its source as index.html beside "
                    + Text.printable(export.get().entry())
                    + ".");
      }
      new CountDownLatch(1).await();
    } catch (BindException e) {
      throw new BadInputException(
          "cannot listen on "
              + host
              + ":"
              + port
              + " ("
              + e.getMessage()
              + "); choose another --port or --host");
    }
    return 0;
  }

  private WebServer.Routes viewer(Storage storage) throws IOException {
    List<Pyramid> pyramids = new ArrayList<>();
    for (String folder : folders) {
      pyramids.add(Pyramid.open(storage, Locations.of(folder)));
    }
    return new ViewerRoutes(new Scene(pyramids));
  }
}
