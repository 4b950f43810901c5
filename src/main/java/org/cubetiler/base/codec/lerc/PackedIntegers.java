package org.cubetiler.base.codec.lerc;

import java.nio.ByteBuffer;
import java.util.Arrays;

/** LERC's runs of unsigned integers of a few bits each, perhaps through a table. */
final class PackedIntegers {
  private PackedIntegers() {}

  /** Reads a run, which must have {@code expected} values. */
  static int[] read(ByteBuffer in, int expected) {
    int flags = in.get() & 0xff;
    int count =
        switch (flags >> 6) {
          case 0 -> in.getInt();
          case 1 -> in.getShort() & 0xffff;
          default -> in.get() & 0xff;
        };
    Lerc.require(count == expected, "a run has another length than its block");
    if ((flags & 32) == 0) {
      return unpack(in, count, flags & 31);
    }
    // The table's first entry is 0, and is not stored.
    int entries = (in.get() & 0xff) - 1;
    Lerc.require(entries > 0, "a table is empty");
    int[] table = unpack(in, entries, flags & 31);
    int[] values = unpack(in, count, Integer.SIZE - Integer.numberOfLeadingZeros(entries));
    Arrays.setAll(values, i -> values[i] == 0 ? 0 : table[values[i] - 1]);
    return values;
  }

  /** Unpacks values that run from the low bits of each byte up. */
  private static int[] unpack(ByteBuffer in, int count, int bits) {
    int[] values = new int[count];
    long held = 0;
    int heldBits = 0;
    for (int i = 0; i < count; i++) {
      for (; heldBits < bits; heldBits += 8) {
        held |= (in.get() & 0xffL) << heldBits;
      }
      values[i] = (int) (held & ((1L << bits) - 1));
      held >>>= bits;
      heldBits -= bits;
    }
    return values;
  }
}
