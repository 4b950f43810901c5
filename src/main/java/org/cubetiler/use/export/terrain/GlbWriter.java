package org.cubetiler.use.export.terrain;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;
import org.cubetiler.base.raster.Samples;

/** Assembles a binary glTF 2.0 file of one matte triangle mesh. */
final class GlbWriter {
  static final int UNSIGNED_SHORT = 5123;
  static final int FLOAT = 5126;
  static final int VERTEX_BUFFER = 34962;
  static final int INDEX_BUFFER = 34963;
  private static final int LINEAR = 9729;
  private static final int LINEAR_MIPMAP_LINEAR = 9987;
  private static final int CLAMP_TO_EDGE = 33071;

  final ObjectNode json = JsonNodeFactory.instance.objectNode();
  private final ObjectNode primitive;
  private final ObjectNode material;
  private final ByteArrayOutputStream buffer = new ByteArrayOutputStream();

  /** Positions are relative to {@code origin}, so that floats hold them exactly enough. */
  GlbWriter(double[] origin) {
    json.putObject("asset").put("version", "2.0").put("generator", "cubetiler");
    json.put("scene", 0).putArray("scenes").addObject().putArray("nodes").add(0);
    Arrays.stream(origin)
        .forEach(json.putArray("nodes").addObject().put("mesh", 0).putArray("translation")::add);
    primitive =
        json.putArray("meshes").addObject().putArray("primitives").addObject().put("material", 0);
    material =
        json.putArray("materials")
            .addObject()
            .putObject("pbrMetallicRoughness")
            .put("metallicFactor", 0);
    json.putArray("buffers").addObject();
  }

  /** Adds an attribute of {@code width} floats a vertex. */
  void floats(String name, int width, float[] values) {
    byte[] bytes = new byte[Float.BYTES * values.length];
    ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asFloatBuffer().put(values);
    ObjectNode accessor =
        attribute(
            name, accessor(bytes, VERTEX_BUFFER, FLOAT, values.length / width, "VEC" + width));
    for (int axis = 0; axis < width; axis++) {
      int component = axis;
      DoubleSummaryStatistics range =
          IntStream.range(0, values.length / width)
              .mapToDouble(vertex -> values[vertex * width + component])
              .summaryStatistics();
      accessor.withArray("/min").add(range.getMin());
      accessor.withArray("/max").add(range.getMax());
    }
  }

  /** Takes linear red, green, blue and alpha for each vertex, from 0 to 65535. */
  void colours(int[] values) {
    attribute(
            "COLOR_0",
            accessor(shorts(values), VERTEX_BUFFER, UNSIGNED_SHORT, values.length / 4, "VEC4"))
        .put("normalized", true);
  }

  void triangles(int[] indices) {
    indices(accessor(shorts(indices), INDEX_BUFFER, UNSIGNED_SHORT, indices.length, "SCALAR"));
  }

  void indices(int accessor) {
    primitive.put("indices", accessor);
  }

  /** The image is placed by the attribute TEXCOORD_0. */
  void texture(byte[] image, String mediaType, boolean mipmaps) {
    json.putArray("images").addObject().put("mimeType", mediaType).put("bufferView", view(image));
    json.putArray("samplers")
        .addObject()
        .put("magFilter", LINEAR)
        .put("minFilter", mipmaps ? LINEAR_MIPMAP_LINEAR : LINEAR)
        .put("wrapS", CLAMP_TO_EDGE)
        .put("wrapT", CLAMP_TO_EDGE);
    json.putArray("textures").addObject().put("source", 0).put("sampler", 0);
    material.putObject("baseColorTexture").put("index", 0);
  }

  ObjectNode attribute(String name, int accessor) {
    primitive.withObject("/attributes").put(name, accessor);
    return (ObjectNode) json.get("accessors").get(accessor);
  }

  private int accessor(byte[] bytes, int target, int componentType, int count, String type) {
    int view = view(bytes);
    ((ObjectNode) json.get("bufferViews").get(view)).put("target", target);
    return accessorOfLastView(componentType, count, type);
  }

  int accessorOfLastView(int componentType, int count, String type) {
    int view = json.get("bufferViews").size() - 1;
    ArrayNode accessors = json.withArray("/accessors");
    accessors
        .addObject()
        .put("bufferView", view)
        .put("componentType", componentType)
        .put("count", count)
        .put("type", type);
    return accessors.size() - 1;
  }

  private int view(byte[] bytes) {
    ArrayNode views = json.withArray("/bufferViews");
    append(bytes, views.addObject());
    return views.size() - 1;
  }

  /** Adds bytes to the file, and says in {@code reference} where they are. */
  ObjectNode append(byte[] bytes, ObjectNode reference) {
    reference.put("buffer", 0).put("byteOffset", buffer.size()).put("byteLength", bytes.length);
    buffer.writeBytes(bytes);
    buffer.writeBytes(new byte[-bytes.length & 3]);
    return reference;
  }

  private static byte[] shorts(int[] values) {
    byte[] bytes = new byte[Short.BYTES * values.length];
    for (int i = 0; i < values.length; i++) {
      Samples.putShort(bytes, Short.BYTES * i, values[i]);
    }
    return bytes;
  }

  byte[] toBytes() {
    json.withObject("/buffers/0").put("byteLength", buffer.size());
    byte[] text = utf8(json.toString());
    byte[] padded = Arrays.copyOf(text, text.length + (-text.length & 3));
    Arrays.fill(padded, text.length, padded.length, (byte) ' ');
    byte[] file = new byte[28 + padded.length + buffer.size()];
    ByteBuffer.wrap(file)
        .order(ByteOrder.LITTLE_ENDIAN)
        .put(utf8("glTF"))
        .putInt(2)
        .putInt(file.length)
        .putInt(padded.length)
        .put(utf8("JSON"))
        .put(padded)
        .putInt(buffer.size())
        .put(utf8("BIN\0"))
        .put(buffer.toByteArray());
    return file;
  }

  private static byte[] utf8(String text) {
    return text.getBytes(StandardCharsets.UTF_8);
  }

  void copyright(String text) {
    json.withObject("/asset").put("copyright", text);
  }
}
