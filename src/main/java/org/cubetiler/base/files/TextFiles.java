package org.cubetiler.base.files;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import org.cubetiler.base.codec.ByteSourceStream;
import org.cubetiler.base.failure.BadInputException;

/** Decodes text as editors save it: UTF-8 or UTF-16, with or without a byte-order mark. */
public final class TextFiles {
  private static final int MAX_LINE = 1 << 16;

  /** Takes each line of a text. */
  public interface Lines {
    void accept(String line) throws IOException;
  }

  private TextFiles() {}

  /** Refuses any other encoding, as a wrong guess would silently change a name. */
  public static String decode(byte[] bytes) {
    Charset charset = charsetOf(bytes);
    try {
      return charset
          .newDecoder()
          .decode(ByteBuffer.wrap(bytes))
          .toString()
          .replaceFirst("^\uFEFF+", "");
    } catch (CharacterCodingException e) {
      throw notText(charset);
    }
  }

  /** Decodes a file of any length by the same rules. Empty lines are left out. */
  public static void forEachLine(Storage storage, FileInfo file, Lines lines) throws IOException {
    try (OpenFile open = storage.open(file)) {
      Charset charset = charsetOf(open.head(4));
      StringBuilder line = new StringBuilder();
      try (Reader text =
          new BufferedReader(
              new InputStreamReader(
                  new ByteSourceStream(open, 0, open.length()), charset.newDecoder()))) {
        for (int next = 0; next >= 0; ) {
          next = text.read();
          if (next < 0 || next == '\n' || next == '\r') {
            if (!line.isEmpty()) {
              lines.accept(line.toString());
            }
            line.setLength(0);
          } else if (next != '\uFEFF' || !line.isEmpty()) {
            BadInputException.require(
                line.length() < MAX_LINE, "has a line above the limit of 65,536 characters");
            line.append((char) next);
          }
        }
      } catch (CharacterCodingException e) {
        throw notText(charset);
      }
    }
  }

  private static BadInputException notText(Charset charset) {
    return new BadInputException("is not valid " + charset + " text; save it as UTF-8");
  }

  private static Charset charsetOf(byte[] bytes) {
    String start = HexFormat.of().formatHex(bytes, 0, Math.min(4, bytes.length));
    if (start.equals("fffe0000") || start.equals("0000feff")) {
      return Charset.forName("UTF-32");
    }
    if (start.matches("(feff|00).*")) {
      return StandardCharsets.UTF_16BE;
    }
    return start.matches("(fffe|..00).*") ? StandardCharsets.UTF_16LE : StandardCharsets.UTF_8;
  }
}
