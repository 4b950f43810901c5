package org.cubetiler.use.export.job;

import java.io.IOException;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.cubetiler.base.digest.Digest;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.files.FileInfo;
import org.cubetiler.base.files.Locations;
import org.cubetiler.base.files.Scope;
import org.cubetiler.base.files.Storage;
import org.cubetiler.pyramid.ownership.StoppedExport;
import org.cubetiler.pyramid.store.Layout;
import org.cubetiler.pyramid.store.ManifestWriter;
import org.cubetiler.pyramid.store.Pyramid;
import org.cubetiler.use.export.record.ExportState;
import org.cubetiler.use.export.request.ExportRequest;

/**
 * What an export finds at its output: whether it may write there, and whether it has anything to
 * do.
 *
 * @param version the digest that {@code state} has if it is of these pyramids, options and release
 */
public record ExportOutput(ExportRequest request, ExportState state, String version) {
  /**
   * Raise this when a release changes an export's bytes, as the tiles of two releases may not meet
   * at their seams.
   */
  private static final int REVISION = 4;

  public static ExportOutput of(ExportRequest request) throws IOException {
    requireShape(request);
    Digest version = new Digest().add(basisOf(request));
    for (Pyramid read : request.pyramids()) {
      version.add(read.folder().location()).add(ManifestWriter.toText(read.manifest()));
      // Tiles that swap places leave a manifest as it was. Only a packed one names the index by its
      // content.
      if (read.settings().layout() == Layout.FILES) {
        request
            .storage()
            .list(
                Scope.in(read.folder().locate(read.manifest().index())),
                file -> version.add(file.toString()));
      }
    }
    return new ExportOutput(request, ExportState.read(request), version.shortHex());
  }

  /** What every file of an export depends on, in any form. */
  static String basisOf(ExportRequest request) {
    return REVISION
        + request.options().identity()
        + request.pyramids().stream()
            .map(read -> read.settings().identity() + read.manifest().vertical())
            .toList();
  }

  private static void requireShape(ExportRequest request) throws IOException {
    String output = request.output();
    for (Pyramid read : request.pyramids()) {
      if (read.folder().contains(output)) {
        throw new BadInputException("--output must lie outside the pyramid's folder").in(output);
      }
    }
    if (request
        .storage()
        .find(output)
        .filter(found -> found.folder() != request.isFolder())
        .isPresent()) {
      throw new BadInputException(
              request.isFolder()
                  ? "is a file, but --as " + request.form() + " writes a folder"
                  : "is a folder, but --as " + request.form() + " writes a file")
          .in(output);
    }
  }

  /** Refuses an output that may not be written, before its pyramid is built. */
  public static void requireUsable(ExportRequest unbuilt) throws IOException {
    requireShape(unbuilt);
    // What an earlier release began can be told only from the finished pyramid.
    if (Checkpoints.stoppedIn(unbuilt).isEmpty()) {
      new ExportOutput(unbuilt, ExportState.read(unbuilt), "").requireUsable();
    }
  }

  /** Whether an export has been finished here, by any release. */
  public boolean holdsExport() throws IOException {
    return !state.lengths().isEmpty()
        || (request.kind().isPresent()
            && request.kind().get().hasFirstFile(request.storage(), request.output()));
  }

  private boolean hasOwnOptions() {
    return state.options().equals(request.options().identity());
  }

  public boolean isUpToDate() throws IOException {
    return !request.options().overwrite && state.version().equals(version) && hasItsFiles();
  }

  /**
   * Whether the files that belong to no node are there. If not, someone has emptied the output but
   * for its records.
   */
  boolean hasItsFiles() throws IOException {
    for (Map.Entry<String, Long> file : state.lengths().entrySet()) {
      if (request
          .storage()
          .find(request.locate(file.getKey()))
          .filter(found -> !isForeign(found, file.getValue()))
          .isEmpty()) {
        return false;
      }
    }
    return true;
  }

  /**
   * Whether a file is not the one that was recorded. Users may edit the file that a tiled export
   * begins at.
   */
  private boolean isForeign(FileInfo file, long recorded) {
    return request.kind().isEmpty() && file.length() != recorded;
  }

  /**
   * Refuses an output that holds anything but this export, or with --overwrite a file that is not
   * ours.
   */
  public void requireUsable() throws IOException {
    Storage storage = request.storage();
    if (request.options().overwrite) {
      if (request.kind().isPresent() && !state.isThere()) {
        request.kind().get().requireReplaceable(storage, request.output());
      }
    } else if (hasOwnOptions()) {
      for (Map.Entry<String, Long> file : state.lengths().entrySet()) {
        storage
            .find(request.locate(file.getKey()))
            .filter(found -> !state.version().isEmpty() && isForeign(found, file.getValue()))
            .ifPresent(ExportOutput::requireEmpty);
      }
    } else if (state.isThere() || !wasBegunByEarlierRelease()) {
      requireNothing();
    }
  }

  private void requireNothing() throws IOException {
    if (Checkpoints.stoppedIn(request).isPresent()) {
      throw new BadInputException(
              "holds an unfinished export of another pyramid or with other options; run that again,"
                  + " or add --overwrite")
          .in(request.output());
    }
    Consumer<FileInfo> refusal =
        file -> {
          if (state.isThere() && file.length() > 0) {
            throw new BadInputException(
                    "is already there, as an export with other options; give those, choose another"
                        + " --output, or add --overwrite")
                .in(request.output());
          }
          requireEmpty(file);
        };
    if (request.isFolder()) {
      request
          .storage()
          .list(
              Scope.under(request.output()),
              file -> {
                if (!file.location().startsWith(Locations.child(request.records(), ""))) {
                  refusal.accept(file);
                }
              });
    } else {
      request.storage().find(request.output()).ifPresent(refusal);
    }
  }

  private static void requireEmpty(FileInfo file) {
    if (file.length() > 0) {
      throw new BadInputException("is already there; choose another --output, or add --overwrite")
          .in(file.location());
    }
  }

  /**
   * Whether a release that kept no state was stopped in this very export. Its mark has this digest.
   */
  boolean wasBegunByEarlierRelease() throws IOException {
    Digest digest =
        new Digest()
            .add(
                Arrays.asList(
                        request.form(),
                        request.level(),
                        request.maxError(),
                        request.options().images(),
                        getClass().getPackage().getImplementationVersion())
                    .toString());
    request.pyramids().forEach(read -> digest.add(ManifestWriter.toText(read.manifest())));
    return Checkpoints.stoppedIn(request)
        .map(StoppedExport::identity)
        .equals(Optional.of(digest.shortHex()));
  }
}
