package org.cubetiler.base.files;

import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cubetiler.base.digest.Digest;
import org.cubetiler.base.failure.BadInputException;
import org.jspecify.annotations.Nullable;

/**
 * Files on web servers, which can be read but neither listed nor written.
 *
 * <p>A file's version is how it is read, a digest, and the server's validator: its ETag, or else
 * its time. The digest is of its first bytes, as addresses that differ only in their queries share
 * a location. A file without a validator is read whole, and the digest is of all of it.
 */
final class WebFiles implements FileStore {
  private static final String BY_RANGES = "ranges";
  private static final String WHOLE = "whole";
  private static final int PROBE_BYTES = 1024;

  /** A server without ranges has sent much of a smaller file before it could be stopped. */
  private static final long MAX_TAKEN_AT_ONCE = 8 << 20;

  private static final Pattern RANGE = Pattern.compile("bytes (\\d{1,18})-(\\d{1,18})/(\\d{1,18})");

  /**
   * Refuses an address that gives no file. It asks by GET, as a signature may hold for nothing
   * else.
   */
  @Override
  public Optional<FileInfo> find(String address) throws IOException {
    Optional<FileInfo> found =
        WebClient.request(
            address, "0-" + (PROBE_BYTES - 1), null, answer -> probed(address, answer));
    return found.isPresent()
        ? found
        : Optional.of(
            WebClient.request(address, "", null, answer -> taken(address, answer, answer.body())));
  }

  /** Empty if the file must be asked for whole. */
  private static Optional<FileInfo> probed(String address, WebClient.Answer answer)
      throws IOException {
    Matcher range = RANGE.matcher(answer.header("Content-Range"));
    boolean partial = answer.status() == 206;
    if (answer.status() == 416
        || (partial && (!range.matches() || validatorOf(answer).isEmpty()))) {
      answer.skipBody();
      return Optional.empty();
    }
    if (!partial && answer.status() != 200) {
      answer.skipBody();
      throw answer.refusal();
    }
    byte[] head = answer.body().readNBytes(PROBE_BYTES);
    String stated = partial ? range.group(3) : answer.header("Content-Length");
    long length = stated.matches("\\d{1,18}") ? Long.parseLong(stated) : 0;
    if (!partial && (length <= MAX_TAKEN_AT_ONCE || validatorOf(answer).isEmpty())) {
      return Optional.of(
          taken(
              address,
              answer,
              new SequenceInputStream(new ByteArrayInputStream(head), answer.body())));
    }
    if (partial) {
      answer.skipBody();
    }
    WebPages.refuse(head);
    return Optional.of(
        info(
            address,
            length,
            partial ? BY_RANGES : WHOLE,
            new Digest().add(head).shortHex(),
            answer));
  }

  /** Takes the whole of a file that is being looked up. */
  private static FileInfo taken(String address, WebClient.Answer answer, InputStream body)
      throws IOException {
    if (answer.status() != 200) {
      throw answer.refusal();
    }
    byte[] head = body.readNBytes(PROBE_BYTES);
    WebPages.refuse(head);
    WebCopies.Copy copy =
        WebCopies.receive(new SequenceInputStream(new ByteArrayInputStream(head), body));
    FileInfo file = info(address, copy.length(), WHOLE, copy.digest(), answer);
    WebCopies.keep(file, copy);
    return file;
  }

  private static FileInfo info(
      String address, long length, String way, String digest, WebClient.Answer answer) {
    return new FileInfo(
        WebAddresses.withoutQuery(address),
        false,
        length,
        way + " " + digest + " " + validatorOf(answer),
        WebAddresses.queryOf(address));
  }

  private static String validatorOf(WebClient.Answer answer) {
    return answer.header("ETag").isEmpty()
        ? answer.header("Last-Modified")
        : answer.header("ETag").replaceFirst("^W/", "");
  }

  @Override
  public OpenFile open(FileInfo file) {
    return new OpenFile() {
      @Override
      public long length() {
        return file.length();
      }

      @Override
      public void readAt(long position, byte[] into, int offset, int count) throws IOException {
        if (file.version().startsWith(WHOLE) || !readRange(file, position, into, offset, count)) {
          WebCopies.of(file, () -> download(file)).readAt(position, into, offset, count);
        }
      }

      @Override
      public void close() {}
    };
  }

  /** Returns false if the server sends the whole file after all. */
  private static boolean readRange(FileInfo file, long position, byte[] into, int offset, int count)
      throws IOException {
    // A server may send less than it is asked for.
    for (int done = 0; done < count; ) {
      int first = done;
      int sent =
          WebClient.request(
              file.location() + file.query(),
              (position + first) + "-" + (position + count - 1),
              null,
              answer -> {
                requireUnchanged(file, answer);
                if (answer.status() == 200) {
                  return 0;
                }
                Matcher range = RANGE.matcher(answer.header("Content-Range"));
                BadInputException.require(
                    range.matches() && Long.parseLong(range.group(1)) == position + first,
                    "is on a server that sends other bytes than it is asked for");
                requireSame(Long.parseLong(range.group(3)) == file.length());
                int promised =
                    (int)
                        Math.max(
                            1,
                            Math.min(
                                count - first,
                                Long.parseLong(range.group(2)) + 1 - position - first));
                if (answer.body().readNBytes(into, offset + first, promised) < promised) {
                  throw new EOFException("the connection was cut");
                }
                answer.skipBody();
                return promised;
              });
      if (sent == 0) {
        return false;
      }
      done += sent;
    }
    return true;
  }

  private static WebCopies.Copy download(FileInfo file) throws IOException {
    return WebClient.request(
        file.location() + file.query(),
        "",
        null,
        answer -> {
          requireUnchanged(file, answer);
          WebCopies.Copy copy = WebCopies.receive(answer.body());
          boolean same =
              copy.length() == file.length()
                  && (!validatorOf(answer).isEmpty()
                      || copy.digest().equals(file.version().split(" ", 3)[1]));
          if (!same) {
            copy.spool().close();
          }
          requireSame(same);
          return copy;
        });
  }

  private static void requireUnchanged(FileInfo file, WebClient.Answer answer) {
    requireSame(answer.status() != 416);
    if (answer.status() != 200 && answer.status() != 206) {
      throw answer.refusal();
    }
    requireSame(validatorOf(answer).equals(file.version().split(" ", 3)[2]));
  }

  private static void requireSame(boolean same) {
    BadInputException.require(same, "changed while it was being read; run the command again");
  }

  /** A document in one request, and the address that it came from after any redirects. */
  Storage.Document document(String address, @Nullable String json, int limit) throws IOException {
    return WebClient.request(
        address,
        "",
        json,
        answer -> {
          if (answer.status() != 200) {
            throw answer.refusal();
          }
          byte[] bytes = answer.body().readNBytes(limit + 1);
          BadInputException.require(
              bytes.length <= limit, "is above the limit of " + limit + " bytes for such a file");
          WebPages.refuse(bytes);
          return new Storage.Document(answer.address(), bytes);
        });
  }

  private static BadInputException onlyForInputs(String address) {
    return new BadInputException(
            "is on a web server, which can hold only inputs, and can be neither listed nor written")
        .in(address);
  }

  @Override
  public void list(Scope scope, Visitor visitor) {
    throw onlyForInputs(scope.folder());
  }

  @Override
  public void write(String location, long maxBytes, Content content) {
    throw onlyForInputs(location);
  }

  @Override
  public void deleteAll(List<String> files) {
    throw onlyForInputs(files.get(0));
  }

  @Override
  public void deleteIfEmpty(String folder) {
    throw onlyForInputs(folder);
  }

  @Override
  public Optional<Snapshot> snapshot(String location) {
    throw onlyForInputs(Locations.parent(location));
  }

  @Override
  public boolean swap(String location, @Nullable Snapshot expected, byte[] content) {
    throw onlyForInputs(location);
  }

  @Override
  public Atomicity atomicity(String existing, byte[] content) {
    throw onlyForInputs(existing);
  }
}
