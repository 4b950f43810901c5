package org.cubetiler.testing;

import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.cubetiler.base.files.Storage;
import org.cubetiler.base.files.TransferQueue;
import software.amazon.awssdk.auth.credentials.AwsBasicCredentials;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.model.HeadObjectResponse;

/** An S3Proxy process on loopback, whose buckets are the folders under {@link #root}. */
public final class S3Server implements AutoCloseable {
  private static final String KEY = "test-identity";
  public static final String SECRET = "test-credential";

  public final Path root;
  public final int port;
  private final String scheme;
  private final Process process;

  /** Serves HTTPS if it is given a PKCS12 key store, whose password is "password". */
  public S3Server(Path scratch, Path keyStore) throws IOException {
    root = Files.createDirectories(scratch.resolve("buckets"));
    scheme = keyStore == null ? "http" : "https";
    port = Tool.freePort();
    List<String> settings =
        new ArrayList<>(
            List.of(
                (keyStore == null ? "s3proxy.endpoint=" : "s3proxy.secure-endpoint=")
                    + scheme
                    + "://127.0.0.1:"
                    + port,
                "s3proxy.authorization=aws-v2-or-v4",
                "s3proxy.identity=" + KEY,
                "s3proxy.credential=" + SECRET,
                "jclouds.provider=filesystem-nio2",
                "jclouds.identity=unused",
                "jclouds.credential=unused",
                "jclouds.filesystem.basedir=" + root));
    if (keyStore != null) {
      settings.addAll(
          List.of("s3proxy.keystore-path=" + keyStore, "s3proxy.keystore-password=password"));
    }
    Path properties = Files.write(scratch.resolve("s3proxy.conf"), settings);
    Path log = scratch.resolve("s3proxy.log");
    process =
        new ProcessBuilder(
                Cli.arguments(
                    Tool.java(),
                    "-Xmx512m -jar target/test-servers/s3proxy.jar --properties",
                    properties))
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    Tool.awaitPort(port, process, log);
  }

  /** A new bucket's folder. */
  public Path newBucket() throws IOException {
    return Files.createDirectory(root.resolve("b" + UUID.randomUUID()));
  }

  /** Puts a file through the server, which gives it an ETag, and returns its URI. */
  public String upload(Path file, Path inBucket) throws IOException {
    Configuration configuration = new Configuration();
    settings(port).forEach(configuration::set);
    // A client of its own: a shared one would also serve the bucket's later users, at this port.
    try (var client =
            FileSystem.newInstance(
                URI.create(uri(root.resolve(root.relativize(inBucket).getName(0)))),
                configuration);
        OutputStream out = client.create(new org.apache.hadoop.fs.Path(uri(inBucket)))) {
      Files.copy(file, out);
    }
    return uri(inBucket);
  }

  /** Puts all files under a folder through the server, and returns the URI of their folder. */
  public String uploadAll(Path folder, Path inBucket) throws IOException {
    Storage client = new Storage(settings(port));
    try (Stream<Path> files = Files.walk(folder);
        TransferQueue uploads = new TransferQueue()) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        String target = uri(inBucket.resolve(folder.relativize(file)));
        uploads.add(target, () -> client.write(target, Files.readAllBytes(file)));
      }
    }
    return uri(inBucket);
  }

  /** An object's content type and content encoding, as the server gives them. */
  public List<String> headersOf(Path inBucket) {
    Path path = root.relativize(inBucket);
    try (S3Client client =
        S3Client.builder()
            .endpointOverride(URI.create(scheme + "://127.0.0.1:" + port))
            .forcePathStyle(true)
            .region(Region.US_EAST_1)
            .credentialsProvider(() -> AwsBasicCredentials.create(KEY, SECRET))
            .build()) {
      HeadObjectResponse head =
          client.headObject(
              request ->
                  request
                      .bucket(path.getName(0).toString())
                      .key(path.subpath(1, path.getNameCount()).toString()));
      return Arrays.asList(head.contentType(), head.contentEncoding());
    }
  }

  public String uri(Path inBucket) {
    return "s3a://" + root.relativize(inBucket);
  }

  public String options() {
    return options(port);
  }

  /** The --conf options of a client that reaches this server through a port of loopback. */
  public String options(int through) {
    return settings(through).entrySet().stream()
        .map(setting -> "--conf spark.hadoop." + setting)
        .collect(Collectors.joining(" "));
  }

  public Map<String, String> settings(int through) {
    return Map.of(
        "fs.s3a.endpoint",
        scheme + "://127.0.0.1:" + through,
        "fs.s3a.endpoint.region",
        "us-east-1",
        "fs.s3a.path.style.access",
        "true",
        "fs.s3a.aws.credentials.provider",
        "org.apache.hadoop.fs.s3a.SimpleAWSCredentialsProvider",
        "fs.s3a.access.key",
        KEY,
        "fs.s3a.secret.key",
        SECRET);
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
