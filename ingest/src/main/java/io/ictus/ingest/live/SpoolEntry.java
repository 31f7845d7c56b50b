package io.ictus.ingest.live;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import org.apache.kafka.clients.producer.ProducerRecord;

/** A spooled record, and when it was spooled by the local clock. */
record SpoolEntry(ProducerRecord<String, byte[]> record, long millis) {
  static SpoolEntry of(byte[] bytes) throws IOException {
    DataInputStream in = new DataInputStream(new ByteArrayInputStream(bytes));
    String topic = in.readUTF();
    long millis = in.readLong();
    return new SpoolEntry(new ProducerRecord<>(topic, in.readUTF(), in.readAllBytes()), millis);
  }

  byte[] toBytes() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    DataOutputStream out = new DataOutputStream(bytes);
    out.writeUTF(record.topic());
    out.writeLong(millis);
    out.writeUTF(record.key());
    out.write(record.value());
    return bytes.toByteArray();
  }
}
