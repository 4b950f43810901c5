package org.cubetiler.base.codec.deflate;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.zip.InflaterInputStream;
import org.cubetiler.base.codec.Deflate;
import org.junit.jupiter.api.Test;

/** The encoders that do not search, against the JDK's decoder. */
class NoiseDeflatersTest {
  private static void assertInflates(byte[] stream, byte[] expected) throws IOException {
    try (InputStream in = new InflaterInputStream(new ByteArrayInputStream(stream))) {
      assertThat(Arrays.mismatch(in.readAllBytes(), expected)).isEqualTo(-1);
    }
  }

  /**
   * Stretches of zeros, of small and of any bytes, with some that are too rare for a sample to
   * meet.
   */
  private static byte[] mixed(Random random, int length) {
    byte[] bytes = new byte[length];
    for (int at = 0; at < length; ) {
      int spread = new int[] {1, 1, 2, 7, 256}[random.nextInt(5)];
      for (int end = Math.min(length, at + (1 << random.nextInt(12)) + random.nextInt(9));
          at < end;
          at++) {
        bytes[at] = (byte) (random.nextInt(spread) - spread / 2);
      }
    }
    return bytes;
  }

  @Test
  void bytesOfAnyLengthComeBack() throws IOException {
    Random random = new Random(16);
    LiteralDeflater deflater = new LiteralDeflater();
    for (int trial = 0; trial < 100; trial++) {
      byte[] bytes =
          mixed(
              random,
              trial < 40 ? trial : trial < 60 ? (1 << 18) + trial - 50 : random.nextInt(600_000));
      assertInflates(deflater.compress(bytes), bytes);
      byte[] words = Arrays.copyOf(bytes, bytes.length & ~1);
      assertInflates(new WordDeflater().compress(words), words);
    }
  }

  @Test
  void soDoRowsWithStoredNoise() throws IOException {
    Random random = new Random(17);
    LiteralDeflater deflater = new LiteralDeflater();
    for (int trial = 0; trial < 200; trial++) {
      int rowBytes = random.nextInt(2, trial % 2 == 0 ? 40 : 3000);
      byte[] rows = mixed(random, rowBytes * random.nextInt(1, 60));
      assertInflates(deflater.compressRows(rows, rowBytes, random.nextInt(1, rowBytes)), rows);
    }
  }

  @Test
  void whatRepeatsIsStillMatched() throws IOException {
    byte[] row = new byte[2048];
    new Random(18).nextBytes(row);
    byte[] rows = new byte[256 * row.length];
    for (int at = 0; at < rows.length; at += row.length) {
      System.arraycopy(row, 0, rows, at, row.length);
    }

    for (byte[] stream :
        List.of(Deflate.compress(rows), Deflate.compressPlanes(rows, row.length, 4))) {
      assertInflates(stream, rows);
      assertThat(stream.length).isLessThan(rows.length / 20);
    }
  }
}
