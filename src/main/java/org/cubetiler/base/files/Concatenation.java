package org.cubetiler.base.files;

import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.cubetiler.base.codec.ByteSource;

/** Bytes in memory, and then ranges of some files, as one. A file is open only while it is read. */
public final class Concatenation implements ByteSource, Serializable {
  private static final long serialVersionUID = 1;

  /** Some bytes of a file, of which there is at least one. */
  public record Range(FileInfo file, long start, long length) implements Serializable {
    public Range(FileInfo whole) {
      this(whole, 0, whole.length());
    }
  }

  final Storage storage;
  final byte[] head;
  final ArrayList<Range> ranges;

  /** Where each range ends. */
  private final long[] ends;

  public Concatenation(Storage storage, byte[] head, List<Range> ranges) {
    this.storage = storage;
    this.head = head;
    this.ranges = new ArrayList<>(ranges);
    this.ends = new long[ranges.size()];
    long end = head.length;
    for (int range = 0; range < ends.length; range++) {
      end += ranges.get(range).length;
      ends[range] = end;
    }
  }

  @Override
  public long length() {
    return ends.length == 0 ? head.length : ends[ends.length - 1];
  }

  @Override
  public void readAt(long position, byte[] into, int offset, int count) throws IOException {
    int done = (int) Math.max(0, Math.min(count, head.length - position));
    System.arraycopy(head, (int) Math.min(position, head.length), into, offset, done);
    try (TransferQueue reads = new TransferQueue()) {
      while (done < count) {
        long at = position + done;
        int index = Math.abs(Arrays.binarySearch(ends, at) + 1);
        Range range = ranges.get(index);
        int run = (int) Math.min(count - done, ends[index] - at);
        int to = offset + done;
        reads.add(
            range.file.location(),
            () -> {
              try (OpenFile open = storage.open(range.file)) {
                open.readAt(range.start + range.length + at - ends[index], into, to, run);
              }
            });
        done += run;
      }
    }
  }
}
