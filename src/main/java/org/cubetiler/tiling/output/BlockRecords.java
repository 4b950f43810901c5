package org.cubetiler.tiling.output;

import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.NoSuchFileException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32C;
import java.util.zip.CheckedOutputStream;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.files.FileInfo;
import org.cubetiler.base.files.FileStore;
import org.cubetiler.geometry.cube.TexelBox;
import org.cubetiler.geometry.cube.TileAddress;
import org.cubetiler.pyramid.store.IndexRow;
import org.cubetiler.pyramid.store.PyramidFolder;
import org.cubetiler.pyramid.store.PyramidPaths;
import org.cubetiler.pyramid.store.RowBytes;
import org.cubetiler.tiling.texel.Texels;
import org.jspecify.annotations.Nullable;

/**
 * What a finished block leaves for later runs: its root's quarter, unrounded, and then its index
 * rows. The names hold the block's fingerprint, so that a listing tells which blocks are finished.
 */
public record BlockRecords(PyramidFolder folder) {
  /** A record cannot be read. It is only a short cut: the block can be computed again. */
  public static final class DamagedException extends IOException {
    private static final long serialVersionUID = 1;

    public DamagedException(String location) {
      super(location + " is damaged or gone");
    }
  }

  private interface Reading<T> {
    T from(DataInputStream in) throws IOException;
  }

  private static final String ROOT = ".root";
  private static final String ROWS = ".rows";
  private static final String BUNDLE = ".bundle";
  private static final int MAX_BYTES = Integer.MAX_VALUE - 8;

  /** What the names of a block's records begin with. */
  public static String stem(TileAddress root, String fingerprint) {
    return PyramidPaths.BLOCKS + "/" + root.toString().replace('/', '-') + "-" + fingerprint;
  }

  static String stemOf(String path) {
    return path.substring(0, path.indexOf('.'));
  }

  public static String rootPath(String stem) {
    return stem + ROOT;
  }

  public static String bundlePath(String stem) {
    return stem + BUNDLE;
  }

  static boolean isRows(String path) {
    return path.endsWith(ROWS);
  }

  /**
   * The name says what the block stored: the digest of its archive, or else its number of tiles.
   */
  public static String rowsPath(String stem, List<IndexRow> rows) {
    String stored =
        !rows.isEmpty() && rows.get(0).offset() > 0
            ? rows.get(0).path().replaceFirst(".*-(\\w+)\\.pmtiles", "$1")
            : Integer.toString(rows.size());
    return stem + "." + stored + ROWS;
  }

  static String storedBy(String rowsPath) {
    return rowsPath.substring(rowsPath.indexOf('.') + 1, rowsPath.length() - ROWS.length());
  }

  /** The rows go last: they are the mark that the block is finished. */
  public void write(String stem, List<IndexRow> rows, @Nullable Texels root) throws IOException {
    if (root != null) {
      writeChecked(rootPath(stem), out -> root.writeTo(new DataOutputStream(out)));
    }
    writeChecked(rowsPath(stem, rows), out -> out.write(RowBytes.encode(rows)));
  }

  public Texels readRoot(FileInfo file, TexelBox box) throws IOException {
    return readChecked(file, in -> Texels.readFrom(in, box));
  }

  public List<IndexRow> readRows(FileInfo file) throws IOException {
    return readChecked(file, RowBytes::decode);
  }

  /** Records the rows of many blocks, by their roots. */
  public void writeBundle(String stem, Map<TileAddress, List<IndexRow>> blocks) throws IOException {
    writeChecked(
        bundlePath(stem),
        bytes -> {
          DataOutputStream out = new DataOutputStream(bytes);
          for (Map.Entry<TileAddress, List<IndexRow>> block : blocks.entrySet()) {
            byte[] rows = RowBytes.encode(block.getValue());
            out.writeUTF(block.getKey().toString());
            out.writeInt(rows.length);
            out.write(rows);
          }
        });
  }

  public Map<TileAddress, List<IndexRow>> readBundle(FileInfo file) throws IOException {
    return readChecked(
        file,
        in -> {
          Map<TileAddress, List<IndexRow>> blocks = new HashMap<>();
          while (in.available() > 0) {
            TileAddress root = TileAddress.parse(in.readUTF());
            byte[] rows = in.readNBytes(in.readInt());
            blocks.put(root, RowBytes.decode(new DataInputStream(new ByteArrayInputStream(rows))));
          }
          return blocks;
        });
  }

  private void writeChecked(String path, FileStore.Content content) throws IOException {
    folder
        .storage()
        .write(
            folder.locate(path),
            out -> {
              CRC32C checksum = new CRC32C();
              content.writeTo(new CheckedOutputStream(out, checksum));
              new DataOutputStream(out).writeInt((int) checksum.getValue());
            });
  }

  private <T> T readChecked(FileInfo file, Reading<T> reading) throws IOException {
    byte[] bytes;
    try {
      bytes = folder.storage().read(file, MAX_BYTES);
    } catch (FileNotFoundException | NoSuchFileException | EOFException | BadInputException e) {
      throw new DamagedException(file.location());
    }
    int length = bytes.length - Integer.BYTES;
    CRC32C checksum = new CRC32C();
    checksum.update(bytes, 0, Math.max(0, length));
    if (length < 0 || ByteBuffer.wrap(bytes).getInt(length) != (int) checksum.getValue()) {
      throw new DamagedException(file.location());
    }
    return reading.from(new DataInputStream(new ByteArrayInputStream(bytes, 0, length)));
  }
}
