package org.cubetiler.base.files;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import org.cubetiler.base.failure.BadInputException;

/** Decodes text as editors save it: UTF-8 or UTF-16, with or without a byte-order mark. */
public final class TextFiles {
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
      throw new BadInputException("is not valid " + charset + " text; save it as UTF-8");
    }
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
