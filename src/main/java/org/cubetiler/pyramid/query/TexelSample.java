package org.cubetiler.pyramid.query;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import org.cubetiler.base.codec.RasterJson;
import org.cubetiler.geometry.cube.Cell;
import org.cubetiler.geometry.cube.LonLat;
import org.cubetiler.geometry.cube.TileAddress;

/** The texel at a place. A value is physical, and NaN where it is missing. */
public record TexelSample(TileAddress tile, Cell texel, double solidAngle, List<Double> values) {
  public JsonNode toJson(LonLat place) {
    ObjectNode json =
        JsonNodeFactory.instance.objectNode().put("lon", place.lon()).put("lat", place.lat());
    json.put("face", tile.face().label()).put("level", tile.level());
    json.put("x", tile.x()).put("y", tile.y());
    json.put("column", texel.column()).put("row", texel.row()).put("solidAngle", solidAngle);
    return json.set("values", RasterJson.numbers(values));
  }
}
