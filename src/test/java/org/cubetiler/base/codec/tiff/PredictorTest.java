package org.cubetiler.base.codec.tiff;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PredictorTest {
  /** As the TIFF specification and its third technical note put it, a number at a time. */
  private static byte[] plainly(byte[] row, int code, int sampleBytes, int bands) {
    int lane = code == 3 ? 1 : sampleBytes;
    byte[] ordered = row.clone();
    for (int i = 0; code == 3 && i < row.length; i++) {
      ordered[(sampleBytes - 1 - i % sampleBytes) * (row.length / sampleBytes) + i / sampleBytes] =
          row[i];
    }
    byte[] differences = ordered.clone();
    for (int i = lane * bands, borrow = 0; i < row.length; i++) {
      int difference =
          (ordered[i] & 255) - (ordered[i - lane * bands] & 255) - (i % lane == 0 ? 0 : borrow);
      differences[i] = (byte) difference;
      borrow = difference < 0 ? 1 : 0;
    }
    return differences;
  }

  @ParameterizedTest
  @CsvSource({"2,1", "2,2", "2,4", "2,8", "3,2", "3,4", "3,8"})
  void everyWidthAndNumberOfBandsGoesThereAndBack(int code, int sampleBytes) {
    Random random = new Random(code);
    for (int bands = 1; bands <= 5; bands++) {
      for (int width = 1; width <= 35; width++) {
        byte[] row = new byte[width * bands * sampleBytes];
        random.nextBytes(row);
        byte[] twice = ByteBuffer.allocate(2 * row.length).put(row).put(row).array();
        Predictor predictor = new Predictor(code, sampleBytes, bands, row.length);

        predictor.apply(twice);
        assertThat(Arrays.copyOfRange(twice, row.length, twice.length))
            .isEqualTo(plainly(row, code, sampleBytes, bands));
        predictor.undo(twice, ByteOrder.LITTLE_ENDIAN);
        assertThat(twice).startsWith(row).endsWith(row);
      }
    }
  }
}
