package org.cubetiler.use.export.mesh;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A bounding box of 3D Tiles: a centre, and three half axes. */
public record OrientedBox(Vector3 centre, List<Vector3> halfAxes) {
  /** The smallest box with these unit axes that holds some points with a margin around each. */
  public static OrientedBox around(List<Vector3> points, List<Vector3> axes, double margin) {
    Vector3 centre = Vector3.ZERO;
    List<Vector3> halfAxes = new ArrayList<>();
    for (Vector3 axis : axes) {
      double[] range = axis.rangeOf(points);
      centre = centre.plus(axis.times((range[0] + range[1]) / 2));
      halfAxes.add(axis.times((range[1] - range[0]) / 2 + margin));
    }
    return new OrientedBox(centre, halfAxes);
  }

  /** Unit axes to the right, ahead and up. */
  public static List<Vector3> axes(Vector3 up, Vector3 rightwards) {
    Vector3 ahead = up.cross(rightwards).unit();
    return List.of(ahead.cross(up), ahead, up);
  }

  /** The box of a tile that {@link #toTile} made. */
  public static OrientedBox of(JsonNode tile) {
    JsonNode box = tile.at("/boundingVolume/box");
    List<Vector3> vectors =
        IntStream.of(0, 3, 6, 9)
            .mapToObj(
                i ->
                    new Vector3(
                        box.get(i).asDouble(),
                        box.get(i + 1).asDouble(),
                        box.get(i + 2).asDouble()))
            .toList();
    return new OrientedBox(vectors.get(0), vectors.subList(1, 4));
  }

  public List<Vector3> corners() {
    List<Vector3> corners = List.of(centre);
    for (Vector3 half : halfAxes) {
      corners =
          corners.stream()
              .flatMap(point -> Stream.of(point.plus(half), point.minus(half)))
              .toList();
    }
    return corners;
  }

  /** A tile of a tileset, with this as its bounding volume. */
  public ObjectNode toTile(double geometricError) {
    ObjectNode tile = JsonNodeFactory.instance.objectNode();
    ArrayNode box = tile.putObject("boundingVolume").putArray("box");
    Stream.concat(Stream.of(centre), halfAxes.stream())
        .forEach(vector -> box.add(vector.x()).add(vector.y()).add(vector.z()));
    return tile.put("geometricError", geometricError);
  }
}
