package org.cubetiler.tiling.output;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.cubetiler.pyramid.store.Manifest;
import org.cubetiler.pyramid.store.Pyramid;
import org.cubetiler.pyramid.store.PyramidFolder;
import org.cubetiler.testing.Bytes;
import org.cubetiler.testing.Cli;
import org.cubetiler.testing.Sources;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LeaseTest {
  @TempDir Path scratch;
  final List<String> notes = Collections.synchronizedList(new ArrayList<>());

  private Lease take(int seconds) throws IOException {
    return Lease.take(new PyramidFolder(Sources.LOCAL, scratch.toString()), seconds, notes::add);
  }

  private Path file() throws IOException {
    return Files.createDirectories(scratch.resolve("_state")).resolve("lease.json");
  }

  @Test
  void aSecondRunExitsThreeAndNamesTheHolder(@TempDir Path reports) throws IOException {
    try (Lease held = take(5)) {
      Cli second =
          Cli.run(
              "build", Cli.SAMPLE, "--output", scratch, "--report", reports.resolve("run.json"));
      assertThat(second.code()).isEqualTo(3);
      assertThat(second.err())
          .contains("held by another run: process " + ProcessHandle.current().pid() + " on ");
      assertThat(reports.resolve("run.json")).content().contains("\"held\"");
      held.renew();
    }
    assertThat(Bytes.identities(scratch)).isEmpty();
  }

  /** Some stores list a file under a name of their own while it is being put. */
  @Test
  void aFileThatTheHolderIsPuttingIsNoReasonToRefuseTheFolder() throws IOException {
    try (Lease held = take(2)) {
      Files.writeString(
          Files.createDirectories(scratch.resolve("tiles/ny/0/0")).resolve("0.tif-f6d1fd9e"), "II");
      Cli second = Cli.run("build", Cli.SAMPLE, "--output", scratch);
      assertThat(second.code()).as(second.err()).isEqualTo(3);
      held.renew();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"lease.json-f6d1fd9e", "inputs.json.gz-f6d1fd9e", ".nfs000000000026e0"})
  void whatARunWithoutTheLeaseIsPuttingDoesNotStopTheHolder(String name) throws IOException {
    Path passing = Files.writeString(file().resolveSibling(name), "{");
    Cli.succeed("build", Cli.SAMPLE, "--max-level 0 --tile-size 16 --output", scratch);
    assertThat(passing).exists();
  }

  @Test
  void aForeignFileBesideADeadRunsLeaseIsRefusedAndKept() throws IOException {
    Files.writeString(file(), "{\"seconds\":1}");
    Files.writeString(scratch.resolve("thesis.txt"), "mine");
    Cli.run("build", Cli.SAMPLE, "--output", scratch).assertRefused("other files", "thesis.txt");
    assertThat(Bytes.identities(scratch)).containsOnlyKeys("thesis.txt");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"{\"run\":\"a\",\"host\":\"elsewhere\",\"pid\":7,\"seconds\":1}", "", "{\"ru"})
  void aLeaseThatStandsStillIsTakenOver(String content) throws IOException {
    Files.writeString(file(), content);
    take(1).close();
    assertThat(notes).anyMatch(note -> note.contains("taking over"));
    assertThat(file()).doesNotExist();
  }

  @Test
  void ofManyThatTakeOverTogetherOneWins() throws Exception {
    Files.writeString(file(), "{\"seconds\":1}");
    ExecutorService threads = Executors.newFixedThreadPool(6);
    List<Lease> won = Collections.synchronizedList(new ArrayList<>());
    Callable<Boolean> contender =
        () -> {
          try {
            return won.add(take(8));
          } catch (OutputHeldException e) {
            return false;
          }
        };
    for (Future<Boolean> outcome : threads.invokeAll(Collections.nCopies(6, contender))) {
      outcome.get();
    }
    threads.shutdown();
    assertThat(won).hasSize(1);
    won.get(0).close();
  }

  @Test
  void aRunThatLostItsLeaseCannotCommitOrRemoveTheNewOne() throws IOException {
    Manifest manifest =
        Pyramid.open(Sources.LOCAL, "src/test/resources/format-1/pyramid").manifest();
    String usurper = "{\"run\":\"b\",\"host\":\"elsewhere\",\"pid\":7}";
    try (Lease lost = take(600)) {
      Files.writeString(file(), usurper);
      OutputWriter writer =
          new OutputWriter(new PyramidFolder(Sources.LOCAL, scratch.toString()), lost);
      assertThatThrownBy(() -> writer.commit(manifest, new byte[1]))
          .isInstanceOf(OutputHeldException.class)
          .hasMessageContaining("taken over by process 7 on elsewhere");
    }
    assertThat(Bytes.identities(scratch)).containsOnlyKeys("_state/lease.json");
    assertThat(file()).hasContent(usurper);
  }
}
