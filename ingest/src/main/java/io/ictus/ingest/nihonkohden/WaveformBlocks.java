package io.ictus.ingest.nihonkohden;

import static io.ictus.ingest.nihonkohden.NihonKohdenFile.ADDRESS_STEP;
import static io.ictus.ingest.nihonkohden.NihonKohdenFile.BLOCK_COUNT;

import io.ictus.ingest.read.Signal;
import io.ictus.ingest.read.Warnings;
import io.ictus.signal.InvalidInputException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the waveform blocks of a .EEG file. The recorder starts a block after every pause.
 *
 * <p>In the original layout, control blocks list the waveform blocks, and each states its length.
 * The EEG-1200's extended layout has wider headers. Open readers know the address of only the first
 * of those and no length, so the others are found by their signature.
 */
final class WaveformBlocks {
  private static final int EXTENSION_ADDRESS = 0x3EE;
  private static final int CHANNEL_ENTRY_BYTES = 10;
  private static final int MAX_BLOCKS = 10_000;
  private static final int SEARCH_BYTES = 1 << 20;
  private static final String SIGNATURE = "\u0001TIME";

  /**
   * A header and the rows after it. Each row ends with one value of event marks.
   *
   * @param electrodes the code of each channel's input
   * @param start null if the header's time is not valid
   */
  record WaveformBlock(
      List<Integer> electrodes,
      int rateHz,
      @Nullable LocalDateTime start,
      long position,
      long samples) {
    int rowBytes() {
      return 2 * (electrodes.size() + 1);
    }

    private long rowsBefore(long end) {
      return Math.max(0, end - position) / rowBytes();
    }

    private WaveformBlock withSamples(long count) {
      return new WaveformBlock(electrodes, rateHz, start, position, count);
    }
  }

  private final NihonKohdenFile file;
  private final Warnings warnings;
  private final List<WaveformBlock> blocks = new ArrayList<>();

  private WaveformBlocks(NihonKohdenFile file, Warnings warnings) {
    this.file = file;
    this.warnings = warnings;
  }

  /** Returns one or more blocks in the file's order, all with the same channels and rate. */
  static List<WaveformBlock> of(NihonKohdenFile file, Warnings warnings) throws IOException {
    WaveformBlocks found = new WaveformBlocks(file, warnings);
    List<Long> addresses = found.listedAddresses();
    // A long list of control blocks covers the place of the extension's address.
    boolean hasRoom = BLOCK_COUNT + file.uint8(BLOCK_COUNT) * ADDRESS_STEP < EXTENSION_ADDRESS;
    if (hasRoom && file.uint32(EXTENSION_ADDRESS) != 0) {
      found.readExtended(addresses.get(0));
    } else {
      found.readOriginal(addresses);
    }
    if (found.blocks.isEmpty()) {
      throw new InvalidInputException("it ends before its first samples");
    }
    return found.blocks;
  }

  private List<Long> listedAddresses() throws IOException {
    NavigableSet<Long> addresses = new TreeSet<>();
    for (int c = file.uint8(BLOCK_COUNT) - 1; c >= 0; c--) {
      long control = file.blockAddress(c);
      if (control + 18 > file.size()) {
        warnings.add("the file is cut short; the blocks that it still holds are read");
        continue;
      }
      for (int w = file.uint8(control + 17) - 1; w >= 0; w--) {
        addresses.add(file.uint32(control + 18 + (long) w * ADDRESS_STEP));
      }
    }
    addresses.remove(0L);
    if (addresses.isEmpty()) {
      throw new InvalidInputException("it lists no waveform block");
    }
    return List.copyOf(addresses);
  }

  private void readOriginal(List<Long> addresses) throws IOException {
    for (int b = 0; b < addresses.size(); b++) {
      long address = addresses.get(b);
      long table = address + 0x27;
      if (table > file.size()
          || table + (long) file.uint8(table - 1) * CHANNEL_ENTRY_BYTES > file.size()) {
        warnings.add("the file is cut short; the blocks that it still holds are read");
        return;
      }
      long tenthsOfSeconds = file.uint32(address + 0x1C);
      WaveformBlock block =
          header(address, table, file.uint8(table - 1), 0xff, rateAt(address), timeAt(address));
      long stated = tenthsOfSeconds * block.rateHz() / 10;
      boolean last = b + 1 == addresses.size();
      long stored =
          block.rowsBefore(last ? file.size() : Math.min(file.size(), addresses.get(b + 1)));
      if (stored < stated) {
        warnings.add("a waveform block is cut short; its whole samples are read");
      } else if (last && stored - stated >= block.rateHz()) {
        warnings.add(
            "the file goes on after its last waveform block, by as much as %s s of samples, which are not read"
                .formatted((stored - stated) / block.rateHz()));
      }
      add(block.withSamples(Math.min(stated, stored)));
    }
  }

  /** The original layout's first header is still there, and gives the rate. */
  private void readExtended(long original) throws IOException {
    int rateHz = rateAt(original);
    long address = file.uint32(file.uint32(file.uint32(EXTENSION_ADDRESS) + 18) + 20);
    do {
      Optional<LocalDateTime> start = NihonKohdenFile.time(file.text(address + 0x14, 14));
      WaveformBlock block =
          header(
              address,
              address + 72,
              file.uint16(address + 68),
              0xffff,
              rateHz,
              start.isEmpty() && blocks.isEmpty() ? timeAt(original) : start);
      address = nextHeader(block.position());
      if ((address - block.position()) % block.rowBytes() != 0) {
        warnings.add("a waveform block is cut short; its whole samples are read");
      }
      add(block.withSamples(block.rowsBefore(address)));
    } while (address + 72 + (long) blocks.get(0).electrodes().size() * CHANNEL_ENTRY_BYTES
        <= file.size());
  }

  /** Returns the address of the next header, or the file's size if there is none. */
  private long nextHeader(long from) throws IOException {
    int length = SIGNATURE.length() + 6;
    int step = 1 << 12;
    for (long at = from; at < file.size(); at += step, step = Math.min(SEARCH_BYTES, 2 * step)) {
      String part = file.text(at, (int) Math.min(step + length, file.size() - at));
      for (int i = part.indexOf(SIGNATURE);
          i >= 0 && i + length <= part.length();
          i = part.indexOf(SIGNATURE, i + 1)) {
        if (part.substring(i + SIGNATURE.length(), i + length).matches("\\d+")) {
          return at + i;
        }
      }
    }
    return file.size();
  }

  private WaveformBlock header(
      long address,
      long table,
      int channels,
      int codeMask,
      int rateHz,
      Optional<LocalDateTime> start)
      throws IOException {
    if (file.uint8(address) != 1 || rateHz == 0) {
      throw new InvalidInputException("the waveform block at byte " + address + " is damaged");
    }
    ByteBuffer entries =
        ByteBuffer.wrap(file.bytes(table, Signal.checkCount(channels) * CHANNEL_ENTRY_BYTES))
            .order(ByteOrder.LITTLE_ENDIAN);
    List<Integer> electrodes =
        IntStream.range(0, channels)
            .mapToObj(c -> entries.getChar(c * CHANNEL_ENTRY_BYTES) & codeMask)
            .toList();
    if (!blocks.isEmpty()) {
      if (!electrodes.equals(blocks.get(0).electrodes()) || rateHz != blocks.get(0).rateHz()) {
        throw new InvalidInputException(
            "its channels or its rate change at waveform block " + (blocks.size() + 1));
      }
      electrodes = blocks.get(0).electrodes();
    }
    return new WaveformBlock(electrodes, rateHz, start.orElse(null), table + entries.limit(), 0);
  }

  private void add(WaveformBlock block) {
    if (blocks.size() == MAX_BLOCKS) {
      throw new InvalidInputException(
          "it has more than the limit of " + MAX_BLOCKS + " waveform blocks");
    }
    blocks.add(block);
  }

  /** The top two bits are flags. */
  private int rateAt(long address) throws IOException {
    return file.uint16(address + 0x1A) & 0x3FFF;
  }

  /** The time is in binary-coded decimal. */
  private Optional<LocalDateTime> timeAt(long address) throws IOException {
    return NihonKohdenFile.time(HexFormat.of().formatHex(file.bytes(address + 0x14, 6)));
  }
}
