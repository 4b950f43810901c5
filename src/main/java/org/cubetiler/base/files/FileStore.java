package org.cubetiler.base.files;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The file operations that the rest of the program needs. Nothing here renames a user's file. */
public interface FileStore {
  /** Writes the content of a file. */
  interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  /** Takes each file of a listing. */
  interface Visitor {
    void visit(FileInfo file) throws IOException;

    /** Takes each folder of a listing that is not deep. */
    default void visitFolder(String location) throws IOException {}
  }

  /** Where no other writer can get between the check and the write of {@link #swap}. */
  enum Atomicity {
    NOWHERE,
    ON_CREATE,
    EVERYWHERE
  }

  Optional<FileInfo> find(String location) throws IOException;

  /** Visits the files of a scope, without holding them all. A folder that is not there has none. */
  void list(Scope scope, Visitor visitor) throws IOException;

  /** Whether the store itself leaves out the names without a scope's prefix, at no cost. */
  default boolean listsByPrefix(String folder) throws IOException {
    return false;
  }

  OpenFile open(FileInfo file) throws IOException;

  /**
   * Creates or replaces a file. Readers see the whole new file or none of it, whatever is thrown.
   *
   * @param maxBytes a bound on its length, which matters only from gigabytes on
   */
  void write(String location, long maxBytes, Content content) throws IOException;

  /** Creates or replaces a file, whole or not at all, with content that is at hand. */
  default void write(String location, byte[] bytes) throws IOException {
    write(location, bytes.length, out -> out.write(bytes));
  }

  /** Writes a small file that browsers fetch, with its type if the store can record that. */
  default void publish(String location, byte[] bytes, WebType type) throws IOException {
    write(location, bytes);
  }

  /**
   * Makes a file's bytes appear whole under a second name, without sending them. Returns false if
   * the store cannot. No file of ours is ever changed in place, so a link does as well as a copy.
   */
  default boolean copy(String from, String to) throws IOException {
    return false;
  }

  /** Removes those of some files of one store that are there. */
  void deleteAll(List<String> files) throws IOException;

  void deleteIfEmpty(String folder) throws IOException;

  /** The whole of a small file that may be replaced at any moment, if it is there. */
  Optional<Snapshot> snapshot(String location) throws IOException;

  /** Reads a small file that is never swapped, in fewer requests than {@link #snapshot}. */
  default Optional<Snapshot> fetch(String location) throws IOException {
    return snapshot(location);
  }

  /**
   * Writes a small file only if it still is as {@code expected}, or absent if that is null. Returns
   * whether it did. At no moment does {@link #snapshot} find the file absent.
   */
  boolean swap(String location, @Nullable Snapshot expected, byte[] content) throws IOException;

  /** Removes a file that {@link #swap} writes. */
  default void deleteSwapped(String location) throws IOException {
    deleteAll(List.of(location));
  }

  /** How safe {@link #swap} is on a file's store. It may write that file again to find out. */
  Atomicity atomicity(String existing, byte[] content) throws IOException;
}
