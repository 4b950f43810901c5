package org.cubetiler.input.format.text;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.stream.DoubleStream;
import org.cubetiler.base.codec.ByteSource;
import org.cubetiler.base.codec.ByteSourceStream;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.text.Numbers;

/** Reads the numbers of a text, one after the other, and knows the line that it is on. */
final class NumberScanner {
  private static final int MAX_LENGTH = 64;

  /** A whole number of so many digits, and a power of ten up to it, are exact as doubles. */
  private static final int EXACT_DIGITS = 15;

  private static final double[] POWERS =
      DoubleStream.iterate(1, power -> power * 10).limit(EXACT_DIGITS + 1).toArray();

  private final InputStream in;
  private final boolean decimalComma;
  private final byte[] block = new byte[1 << 16];
  private final byte[] word = new byte[MAX_LENGTH];
  private int position;
  private int end;
  private int length;
  private long line;
  private long lineOfWord;

  /**
   * @param skipped the lines before the numbers, as Latin-1
   * @param decimalComma whether a comma is a decimal point, and does not part two numbers
   */
  NumberScanner(ByteSource file, String skipped, boolean decimalComma) {
    this.in = new ByteSourceStream(file, skipped.length(), file.length());
    this.decimalComma = decimalComma;
    this.line = 1 + skipped.chars().filter(character -> character == '\n').count();
  }

  private int nextByte() throws IOException {
    if (position == end) {
      position = 0;
      end = in.readNBytes(block, 0, block.length);
    }
    return position < end ? block[position++] & 255 : -1;
  }

  /** Goes to the next number. Returns false at the end of the text. */
  boolean advance() throws IOException {
    length = 0;
    for (int next = nextByte(); next >= 0; next = nextByte()) {
      if (next > ' ' && next != ';' && (next != ',' || decimalComma)) {
        if (length == MAX_LENGTH) {
          throw fault("has a word that is too long for a number");
        }
        lineOfWord = line;
        word[length++] = (byte) (next == ',' ? '.' : next);
        continue;
      }
      line += next == '\n' ? 1 : 0;
      if (length > 0) {
        break;
      }
    }
    return length > 0;
  }

  long line() {
    return lineOfWord;
  }

  /** Whether the number is written as a whole one. */
  boolean isWhole() {
    for (int i = word[0] == '-' ? 1 : 0; i < length; i++) {
      if (word[i] < '0' || word[i] > '9') {
        return false;
      }
    }
    return true;
  }

  double value() {
    long digits = 0;
    int count = 0;
    int point = -1;
    for (int i = word[0] == '-' ? 1 : 0; i < length; i++) {
      if (word[i] >= '0' && word[i] <= '9' && count < EXACT_DIGITS) {
        digits = 10 * digits + word[i] - '0';
        count++;
      } else if (word[i] == '.' && point < 0) {
        point = count;
      } else {
        return unusualValue();
      }
    }
    return count == 0
        ? unusualValue()
        : (word[0] == '-' ? -digits : digits) / POWERS[point < 0 ? 0 : count - point];
  }

  private double unusualValue() {
    return Numbers.parse(
        new String(word, 0, length, StandardCharsets.ISO_8859_1), "a value on line " + lineOfWord);
  }

  BadInputException fault(String what) {
    return new BadInputException(what + ", on line " + lineOfWord);
  }
}
