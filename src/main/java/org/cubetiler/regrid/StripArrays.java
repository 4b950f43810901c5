package org.cubetiler.regrid;

import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import org.cubetiler.base.files.Concatenation;
import org.cubetiler.base.files.FileInfo;
import org.cubetiler.base.files.Locations;
import org.cubetiler.base.files.Storage;

/**
 * Arrays of one strip that wait in a scratch file, until the output is joined from them.
 *
 * @param lengths the bytes of each array, in the file's order
 */
record StripArrays(FileInfo file, LinkedHashMap<Key, Long> lengths) implements Serializable {
  private static final int BUFFER_VALUES = 1 << 15;

  /**
   * Names an array.
   *
   * @param code the code of a class; NaN for a variable without classes, and for the fraction of
   *     any class that the strip lacks
   */
  record Key(String variable, int step, double code) implements Serializable {
    Key(String variable, int step) {
      this(variable, step, Double.NaN);
    }
  }

  /**
   * Writes arrays as netCDF stores them. Each attempt has a name of its own, as a speculative task
   * may outlive its job.
   */
  static StripArrays write(
      Storage storage,
      String folder,
      Map<Key, double[]> arrays,
      Set<String> integers,
      double missing)
      throws IOException {
    LinkedHashMap<Key, Long> lengths = new LinkedHashMap<>();
    arrays.forEach(
        (key, values) ->
            lengths.put(key, values.length * (integers.contains(key.variable) ? 4L : 8L)));
    long bytes = lengths.values().stream().mapToLong(length -> length).sum();
    String location = Locations.child(folder, UUID.randomUUID().toString());
    storage.write(
        location,
        bytes,
        out -> {
          for (Map.Entry<Key, double[]> array : arrays.entrySet()) {
            write(out, array.getValue(), integers.contains(array.getKey().variable), missing);
          }
        });
    return new StripArrays(new FileInfo(location, false, bytes, ""), lengths);
  }

  private static void write(OutputStream out, double[] values, boolean integers, double missing)
      throws IOException {
    ByteBuffer buffer = ByteBuffer.allocate(8 * Math.min(BUFFER_VALUES, values.length));
    for (int first = 0; first < values.length; first += BUFFER_VALUES) {
      buffer.clear();
      for (int i = first; i < Math.min(values.length, first + BUFFER_VALUES); i++) {
        if (integers) {
          buffer.putInt((int) values[i]);
        } else {
          buffer.putDouble(Double.isNaN(values[i]) ? missing : values[i]);
        }
      }
      out.write(buffer.array(), 0, buffer.position());
    }
  }

  /** Where each array lies. */
  Map<Key, Concatenation.Range> ranges() {
    Map<Key, Concatenation.Range> ranges = new HashMap<>();
    long start = 0;
    for (Map.Entry<Key, Long> array : lengths.entrySet()) {
      ranges.put(array.getKey(), new Concatenation.Range(file, start, array.getValue()));
      start += array.getValue();
    }
    return ranges;
  }
}
