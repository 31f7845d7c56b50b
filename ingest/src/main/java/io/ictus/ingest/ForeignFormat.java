package io.ictus.ingest;

import io.ictus.ingest.binary.SideFiles;
import io.ictus.signal.InvalidInputException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;

/** Formats that Ictus does not read: how each is recognised, and how to convert it. */
enum ForeignFormat {
  NATUS(
      "a Natus (XLTEK) recording",
      "erd|ent|etc|stc|snc|vtc|epo",
      "",
      "export it as EDF from NeuroWorks"),
  NICOLET("a Nicolet recording", "e|bni", "", "export it as EDF from NicoletOne"),
  MICROMED(
      "a Micromed recording",
      "trc|vwr",
      "\\* MICROMED",
      "export it as EDF from SystemPlus or Brain-Quick"),
  COMPUMEDICS("a Compumedics recording", "sdy|rda|slp", "", "export it as EDF from Profusion"),
  CADWELL(
      "a Cadwell recording", "eas|ez3|ezdata|arc|flex", "", "export it as EDF from Arc or Easy"),
  CURRY("a Curry recording", "cdt|dap|dpa|dpo|rs3", "", Advice.MNE),
  NEUROSCAN(
      "a Neuroscan or ANT recording", "cnt", "Version 3\\.0\0|(RIFF|RF64).{4,8}CNT ", Advice.MNE),
  EGI("an EGI recording", "mff|egi", "", Advice.MNE),
  FIF("an MNE FIF file", "fif", "\0\0\0d\0\0\0\u001f", Advice.MNE),
  GDF("a GDF recording", "gdf", "GDF \\d\\.\\d", Advice.MNE),
  BLACKROCK("a Blackrock recording", "ns[1-6]|nev", "NEURAL(CD|SG|EV)|BRSMPGRP", Advice.MNE),
  NEURALYNX("a Neuralynx recording", "ncs", "#+ Neuralynx", Advice.MNE),
  MEF("a MEF recording", "mef|mefd|tdat|tmet|tidx", "", "read it with pymef and save it as EDF"),
  WFDB("a WFDB header", "hea", "", "convert its record to EDF with mit2edf"),
  NWB(
      "an NWB or other HDF5 file",
      "nwb|h5|hdf5",
      "\u0089HDF",
      "read it with pynwb or h5py" + Advice.CSV),
  MATLAB("a MATLAB file", "mat", "", "load it in MATLAB or Octave" + Advice.CSV),
  NUMPY("a NumPy file", "npy|npz", "\u0093NUMPY", "load it with numpy.load" + Advice.CSV),
  DICOM(
      "a DICOM file",
      "dcm|dicom",
      ".{128}DICM",
      "export it as EDF from the system that wrote it, or read its waveform with pydicom"
          + Advice.CSV),
  PARQUET("a Parquet table", "parquet", "PAR1", "load it with pandas" + Advice.CSV),
  SPREADSHEET(
      "a spreadsheet or other office document",
      "xlsx?|xlsm|ods",
      "\u00d0\u00cf\u0011\u00e0|PK\3\4.{26}(\\[Content_Types]\\.xml|mimetype)",
      "save its table as CSV"),
  OTHER_ARCHIVE(
      "a tar, 7z, RAR, bzip2, xz or Zstandard archive",
      "tar|tgz|7z|rar|bz2|xz|zst",
      ".{257}ustar|7z\u00bc\u00af|Rar!\u001a|BZh\\d1AY|\u00fd7zXZ|\\(\u00b5/\u00fd",
      "unpack it first, or use zip or gzip");

  private static final class Advice {
    static final String MNE = "read it with MNE-Python and convert it to EDF with raw.export";
    static final String CSV = " and save the samples as CSV, one column to a channel";
  }

  private final String title;
  private final String extensions;
  private final String signature;
  private final String advice;

  /** The extensions and the signature are regular expressions. The signature may be empty. */
  ForeignFormat(String title, String extensions, String signature, String advice) {
    this.title = title;
    this.extensions = extensions;
    this.signature = signature;
    this.advice = advice;
  }

  static Optional<ForeignFormat> bySignature(FileHead head) {
    return Stream.of(values())
        .filter(format -> !format.signature.isEmpty() && head.startsWith(format.signature))
        .findFirst();
  }

  static Optional<ForeignFormat> byName(Path file) {
    String extension = SideFiles.extension(file);
    return Stream.of(values()).filter(format -> extension.matches(format.extensions)).findFirst();
  }

  /** Recognises a .eeg file, which several makers write, by the files beside it. */
  static Optional<ForeignFormat> bySideFiles(FileHead head) throws IOException {
    if (head.hasBeside("erd") || head.hasBeside("ent") || head.hasBeside("stc")) {
      return Optional.of(NATUS);
    }
    return head.hasBeside("bni") ? Optional.of(NICOLET) : Optional.empty();
  }

  /** Returns one line that names the format and says how to convert it. */
  String reason() {
    return title + ", which Ictus does not read; " + advice;
  }

  InvalidInputException refusal() {
    return new InvalidInputException(reason());
  }
}
