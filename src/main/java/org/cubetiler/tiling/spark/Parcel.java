package org.cubetiler.tiling.spark;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.KryoSerializable;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.Externalizable;
import java.io.IOException;
import java.io.ObjectInput;
import java.io.ObjectInputStream;
import java.io.ObjectOutput;
import java.io.ObjectOutputStream;
import java.io.UncheckedIOException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A value that travels as one array of bytes in Java's own serial form, whichever serializer the
 * session has. Spark's Kryo cannot make records, and Spark reads its uncompressed files without a
 * buffer, which costs a system call for each field. A parcel is decoded only when it is opened.
 */
public final class Parcel<T> implements Externalizable, KryoSerializable {
  private static final long serialVersionUID = 2;

  private transient @Nullable T value;
  private transient byte[] bytes = {};

  /** The serializers need a constructor without arguments. */
  public Parcel() {}

  Parcel(T value) {
    this.value = value;
  }

  @SuppressWarnings("unchecked")
  synchronized T open() {
    if (value == null) {
      try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(bytes))) {
        value = (T) in.readObject();
      } catch (IOException | ClassNotFoundException e) {
        throw new IllegalStateException(e);
      }
      bytes = new byte[0];
    }
    return Objects.requireNonNull(value);
  }

  private synchronized byte[] encoded() {
    if (value == null) {
      return bytes;
    }
    ByteArrayOutputStream encoded = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(encoded)) {
      out.writeObject(value);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return encoded.toByteArray();
  }

  @Override
  public void writeExternal(ObjectOutput out) throws IOException {
    out.writeObject(encoded());
  }

  @Override
  public synchronized void readExternal(ObjectInput in) throws IOException, ClassNotFoundException {
    bytes = (byte[]) in.readObject();
  }

  @Override
  public void write(Kryo kryo, Output output) {
    byte[] encoded = encoded();
    output.writeInt(encoded.length);
    output.writeBytes(encoded);
  }

  @Override
  public synchronized void read(Kryo kryo, Input input) {
    bytes = input.readBytes(input.readInt());
  }
}
