package org.cubetiler.base.files;

import java.io.IOException;
import java.io.InputStream;
import java.net.ConnectException;
import java.net.UnknownHostException;
import java.security.cert.CertificateException;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import javax.net.ssl.SSLPeerUnverifiedException;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.http.HttpResponse;
import org.apache.http.client.config.RequestConfig;
import org.apache.http.client.methods.CloseableHttpResponse;
import org.apache.http.client.methods.RequestBuilder;
import org.apache.http.client.utils.DateUtils;
import org.apache.http.entity.ContentType;
import org.apache.http.entity.StringEntity;
import org.apache.http.impl.client.CloseableHttpClient;
import org.apache.http.impl.client.HttpClients;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.failure.Queries;
import org.jspecify.annotations.Nullable;

/** Makes one request of a web server, following redirects and trying again where that may help. */
final class WebClient {
  private static final int MAX_REDIRECTS = 10;
  private static final int ATTEMPTS = 9;

  /** A host that is unknown or refuses the connection is most often a wrong address. */
  private static final int ATTEMPTS_TO_CONNECT = 4;

  private static final long FIRST_PAUSE_MILLIS = 100;
  private static final long MAX_PAUSE_MILLIS = 300_000;
  private static final int CONNECTIONS = 4 * Transfers.MAX_THREADS;

  /**
   * It is Spark's own library. It takes its proxy and the certificates that it trusts from Java's
   * properties.
   */
  private static final CloseableHttpClient CLIENT =
      HttpClients.custom()
          .useSystemProperties()
          .setUserAgent("cubetiler")
          .setMaxConnTotal(CONNECTIONS)
          .setMaxConnPerRoute(CONNECTIONS)
          .disableAutomaticRetries()
          .disableRedirectHandling()
          .disableContentCompression()
          .disableCookieManagement()
          .disableConnectionState()
          .setDefaultRequestConfig(
              RequestConfig.custom()
                  .setConnectTimeout(20_000)
                  .setSocketTimeout(60_000)
                  .setNormalizeUri(false)
                  .build())
          .build();

  /** An answer that is neither a redirect nor a passing fault. */
  record Answer(String address, HttpResponse response, InputStream body) {
    int status() {
      return response.getStatusLine().getStatusCode();
    }

    /** Empty if there is no such header. */
    String header(String name) {
      return response.containsHeader(name) ? response.getFirstHeader(name).getValue().strip() : "";
    }

    /** Reads a short body to its end, which frees the connection for the next request. */
    void skipBody() throws IOException {
      body().readNBytes(1 << 14);
    }

    BadInputException refusal() {
      return new BadInputException(
          switch (status()) {
                case 404, 410 -> "no such file";
                case 401, 403 -> "may not be read, or its signature has expired";
                default -> "cannot be read";
              }
              + " (HTTP "
              + status()
              + ")");
    }
  }

  /** Takes an answer. If it throws an IOException, the request is made again. */
  interface Reader<T> {
    T read(Answer answer) throws IOException;
  }

  /** A server's request to come back later. */
  private static final class BusyException extends IOException {
    private static final long serialVersionUID = 1;
    private final long millis;

    BusyException(Answer answer) {
      super("HTTP " + answer.status());
      String after = answer.header("Retry-After");
      Instant date =
          Optional.ofNullable(DateUtils.parseDate(after))
              .map(java.util.Date::toInstant)
              .orElse(Instant.EPOCH);
      millis =
          after.matches("\\d{1,9}")
              ? 1000 * Long.parseLong(after)
              : date.toEpochMilli() - System.currentTimeMillis();
    }
  }

  private WebClient() {}

  /**
   * @param range as in "0-4095"; empty for all
   * @param json a body to post; null for a GET
   */
  static <T> T request(String address, String range, @Nullable String json, Reader<T> reader)
      throws IOException {
    for (int attempt = 1; ; attempt++) {
      try {
        return once(address, range, json, reader);
      } catch (BadInputException e) {
        throw e.in(address);
      } catch (IOException e) {
        if (ExceptionUtils.indexOfType(e, CertificateException.class) >= 0
            || e instanceof SSLPeerUnverifiedException) {
          throw new BadInputException(
                  "has a certificate that is not trusted: "
                      + ExceptionUtils.getRootCause(e).getMessage())
              .in(address);
        }
        boolean unreached = e instanceof UnknownHostException || e instanceof ConnectException;
        // Without the random part, all threads would come back at once.
        long pause =
            Math.max(
                e instanceof BusyException busy ? busy.millis : 0,
                (long)
                    ((FIRST_PAUSE_MILLIS << (attempt - 1))
                        * ThreadLocalRandom.current().nextDouble(0.5, 1)));
        if (attempt >= (unreached ? ATTEMPTS_TO_CONNECT : ATTEMPTS)
            || pause > MAX_PAUSE_MILLIS
            || Thread.currentThread().isInterrupted()) {
          throw new IOException(
              WebAddresses.withoutQuery(address)
                  + ": "
                  + (e instanceof UnknownHostException
                      ? "unknown host"
                      : Queries.hide(String.valueOf(e.getMessage())))
                  + (pause > MAX_PAUSE_MILLIS
                      ? ", and the server asks for a pause of " + pause / 1000 + " s"
                      : ", in " + attempt + " attempts"));
        }
        Transfers.pause(pause);
      }
    }
  }

  private static <T> T once(String start, String range, @Nullable String json, Reader<T> reader)
      throws IOException {
    String address = start;
    String body = json;
    for (int redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
      RequestBuilder request =
          body == null
              ? RequestBuilder.get()
              : RequestBuilder.post()
                  .setEntity(new StringEntity(body, ContentType.APPLICATION_JSON));
      request
          .setUri(WebAddresses.toUri(address))
          .setHeader("Accept-Encoding", "identity")
          .setHeader("Accept", "*/*");
      if (!range.isEmpty()) {
        request.setHeader("Range", "bytes=" + range);
      }
      try (CloseableHttpResponse response = CLIENT.execute(request.build())) {
        Answer answer =
            new Answer(
                address,
                response,
                response.getEntity() == null
                    ? InputStream.nullInputStream()
                    : response.getEntity().getContent());
        int status = answer.status();
        if (status == 408 || status == 429 || status >= 500) {
          answer.skipBody();
          throw new BusyException(answer);
        }
        if (status / 100 != 3 || answer.header("Location").isEmpty()) {
          return reader.read(answer);
        }
        answer.skipBody();
        address = redirected(address, answer.header("Location"));
        body = status == 303 ? null : body;
      }
    }
    throw new BadInputException("is redirected more than " + MAX_REDIRECTS + " times");
  }

  private static String redirected(String from, String link) {
    String to = WebAddresses.follow(from, link);
    BadInputException.require(
        to.startsWith(from.startsWith("https:") ? "https:" : "http") && Locations.isWeb(to),
        "is redirected to "
            + WebAddresses.withoutQuery(to)
            + ", which is not followed, as it is less safe");
    return to;
  }
}
