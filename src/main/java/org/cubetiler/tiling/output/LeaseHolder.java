package org.cubetiler.tiling.output;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Objects;
import java.util.UUID;

/**
 * Who holds a lease: the content of its file.
 *
 * @param machine names the running kernel and its set of process ids; empty if that is not known
 * @param seconds how long the file may stay unchanged before the run counts as dead
 */
record LeaseHolder(String run, String host, long pid, String since, String machine, int seconds) {
  static final int MAX_SECONDS = 3600;

  static LeaseHolder thisProcess(int seconds) {
    return new LeaseHolder(
        UUID.randomUUID().toString(),
        hostName(),
        ProcessHandle.current().pid(),
        Instant.now().truncatedTo(ChronoUnit.SECONDS).toString(),
        thisMachine(),
        seconds);
  }

  /** A damaged file is an unknown holder, who is waited for like any other. */
  static LeaseHolder parse(String text, int fallbackSeconds) {
    JsonNode json;
    try {
      json = new ObjectMapper().readTree(text);
    } catch (JsonProcessingException e) {
      json = JsonNodeFactory.instance.objectNode();
    }
    return new LeaseHolder(
        json.path("run").asText(),
        json.path("host").asText("an unknown host"),
        json.path("pid").asLong(),
        json.path("since").asText("an unknown time"),
        json.path("machine").asText(),
        Math.min(MAX_SECONDS, json.path("seconds").asInt(fallbackSeconds)));
  }

  /** Each renewal has other bytes, which is how others see that the run lives. */
  byte[] toBytes(long renewal) {
    ObjectNode json = JsonNodeFactory.instance.objectNode().put("run", run).put("host", host);
    json.put("pid", pid).put("since", since).put("machine", machine).put("seconds", seconds);
    return (json.put("renewal", renewal) + "\n").getBytes(StandardCharsets.UTF_8);
  }

  /** Whether the holder ran beside this process, and has ended. */
  boolean isKnownDead() {
    return !machine.isEmpty() && machine.equals(thisMachine()) && ProcessHandle.of(pid).isEmpty();
  }

  String describe() {
    return "process " + pid + " on " + host + ", since " + since;
  }

  /** A host name is not enough: containers may share one, and not see each other's processes. */
  private static String thisMachine() {
    try {
      // Where /proc hides other users' processes, only one's own can be told to be gone.
      return String.join(
          " ",
          Files.readString(Path.of("/proc/sys/kernel/random/boot_id")).strip(),
          Files.readSymbolicLink(Path.of("/proc/self/ns/pid")).toString(),
          System.getProperty("user.name"));
    } catch (IOException notLinux) {
      return "";
    }
  }

  private static String hostName() {
    try {
      return InetAddress.getLocalHost().getHostName();
    } catch (UnknownHostException e) {
      return Objects.requireNonNullElse(System.getenv("HOSTNAME"), "an unknown host");
    }
  }
}
