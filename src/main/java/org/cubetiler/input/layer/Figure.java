package org.cubetiler.input.layer;

import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.raster.Body;
import org.cubetiler.base.raster.Latitude;
import org.cubetiler.base.text.Numbers;
import org.cubetiler.input.file.SourceFile;

/** The body that some files show, and what their latitudes mean. */
public record Figure(Body body, Latitude latitude) implements Serializable {
  /** Refuses files that disagree. One that names no body agrees with any. */
  static Figure of(List<SourceFile> files, Function<SourceFile, String> nameOf) {
    List<SourceFile> placed =
        files.stream().filter(file -> file.georeference().body() != null).toList();
    SourceFile first = placed.isEmpty() ? files.get(0) : placed.get(0);
    Figure figure = of(first);
    for (SourceFile file : placed) {
      Figure own = of(file);
      boolean spheres =
          Stream.of(own.body, figure.body)
              .allMatch(body -> body.equatorialRadius() == body.polarRadius());
      if (!own.body.isSameAs(figure.body) || (own.latitude != figure.latitude && !spheres)) {
        boolean sameBody = own.body.isSameAs(figure.body);
        throw new BadInputException(
            "the inputs disagree on "
                + (sameBody ? "the kind of latitude: " : "the body: ")
                + nameOf.apply(first)
                + " has "
                + (sameBody ? figure.latitude : figure.describeBody())
                + ", but "
                + nameOf.apply(file)
                + " has "
                + (sameBody ? own.latitude : own.describeBody())
                + (sameBody
                    ? "; to take their latitudes as they stand, put all on one sphere with --body "
                        + Numbers.exact(figure.body.equatorialRadius())
                    : "; if they do show one body, name it with --body"));
      }
    }
    return figure;
  }

  private static Figure of(SourceFile file) {
    Body body = Objects.requireNonNullElse(file.georeference().body(), Body.UNKNOWN);
    return new Figure(
        body, Objects.requireNonNullElse(file.georeference().latitude(), body.usualLatitude()));
  }

  private String describeBody() {
    return body.name() + " (radius " + Numbers.exact(body.equatorialRadius()) + " m)";
  }
}
