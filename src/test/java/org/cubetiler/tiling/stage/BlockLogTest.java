package org.cubetiler.tiling.stage;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Path;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.core.Appender;
import org.apache.logging.log4j.core.Logger;
import org.apache.logging.log4j.core.appender.WriterAppender;
import org.cubetiler.testing.Cli;
import org.cubetiler.testing.Exported;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BlockLogTest {
  @Test
  void eachBlockAndEachPieceOfAnExportLogsItsTime(@TempDir Path scratch) throws IOException {
    StringWriter log = new StringWriter();
    Appender appender = WriterAppender.newBuilder().setName("test").setTarget(log).build();
    appender.start();
    Logger logger = (Logger) LogManager.getLogger("org.cubetiler");
    Level before = logger.getLevel();
    logger.addAppender(appender);
    logger.setLevel(Level.INFO);
    try {
      Exported.of(Cli.build(Cli.SAMPLE, scratch, "--tile-size 16 --max-level 2"), "xyz");
    } finally {
      logger.removeAppender(appender);
      logger.setLevel(before);
    }
    assertThat(log.toString().lines().filter(line -> line.startsWith("block"))).hasSize(24 + 6);
    assertThat(log.toString())
        .containsPattern("block py/1/0/1 took \\d+ ms for 5 tiles, of which it wrote 5")
        .containsPattern("piece 0/0/0 took \\d+ ms");
  }
}
