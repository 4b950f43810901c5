package org.cubetiler.cli;

import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.base.files.Locations;
import org.cubetiler.base.files.Storage;
import org.cubetiler.base.files.TextFiles;
import org.cubetiler.input.find.Inputs;
import org.cubetiler.input.layer.Geoid;
import org.cubetiler.tiling.option.LayerOptions;
import org.cubetiler.tiling.option.OptionKeys;
import org.cubetiler.use.export.request.ExportOptions;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;
import picocli.CommandLine;

/**
 * A YAML file whose keys are the long options of {@code build} or {@code regrid}. Values go to the
 * command line's own parser as they are written, so YAML's guesses (010 as 8, no as false) do not
 * apply.
 */
final class JobFile {
  private static final int MAX_BYTES = 16 << 20;

  private final Storage storage;
  private final String location;
  private final RunOptions options;
  private final CommandLine.ParseResult flags;

  /** A key goes to the first of these that has it. */
  private final List<OptionKeys> takers;

  private final Set<String> seen = new LinkedHashSet<>();

  private JobFile(
      Storage storage,
      String location,
      RunOptions options,
      List<OptionKeys> takers,
      CommandLine.ParseResult flags) {
    this.storage = storage;
    this.location = location;
    this.options = options;
    this.flags = flags;
    this.takers = takers;
  }

  /** Sets each option that the file has and the command line's {@code flags} do not. */
  static void apply(String location, RunOptions options, CommandLine.ParseResult flags)
      throws IOException {
    apply(location, options, List.of(options.keys()), flags);
  }

  /** Applies a file for a command with keys of its own, and returns the file's keys. */
  static Set<String> apply(
      String location, RunOptions options, List<OptionKeys> takers, CommandLine.ParseResult flags)
      throws IOException {
    Storage storage = options.spark.conf.storage();
    JobFile job = new JobFile(storage, location, options, takers, flags);
    try {
      BadInputException.require(
          !Locations.isWeb(location),
          "is on the web, but a job file names outputs and settings; download it, and read it"
              + " first");
      String text = TextFiles.decode(storage.read(storage.file(location), MAX_BYTES));
      LoaderOptions limits = new LoaderOptions();
      limits.setCodePointLimit(MAX_BYTES);
      if (!(new Yaml(limits).compose(new StringReader(text)) instanceof MappingNode entries)) {
        throw new BadInputException("is not a job file: it needs lines of the form 'key: value'");
      }
      for (NodeTuple entry : entries.getValue()) {
        job.applyKey(entry);
      }
      return job.seen;
    } catch (MarkedYAMLException e) {
      throw new BadInputException(
              "line "
                  + (e.getProblemMark().getLine() + 1)
                  + " is not valid YAML: "
                  + e.getProblem())
          .in(location);
    } catch (YAMLException e) {
      throw new BadInputException("is not valid YAML: " + e.getMessage()).in(location);
    } catch (BadInputException e) {
      throw e.in(location);
    }
  }

  private void applyKey(NodeTuple entry) throws IOException {
    Node value = entry.getValueNode();
    try {
      String key = once(entry, seen);
      switch (key) {
        case "inputs" -> applyInputs(list(value));
        case "layers" -> applyLayers(value);
        case "exports" -> applyExports(value);
        case "layer" -> throw new BadInputException("a job file lists its layers under 'layers'");
        case "conf" -> options.spark.conf.conf.addAll(0, settings(value));
        default -> applyOption(key, value);
      }
    } catch (BadInputException e) {
      throw at(entry.getKeyNode(), e.getMessage());
    }
  }

  /** A message that has a line already keeps it. */
  private static BadInputException at(Node node, String message) {
    return new BadInputException(
        message.matches("(?s)line \\d+: .*")
            ? message
            : "line " + (node.getStartMark().getLine() + 1) + ": " + message);
  }

  /** The entries of a list such as 'layers', each of which has keys of its own. */
  private static List<MappingNode> entriesOf(Node node, String kind, String example) {
    if (!(node instanceof SequenceNode items)) {
      throw new BadInputException(
          "'" + kind + "s' takes a list, in which each " + kind + " begins with a dash");
    }
    List<MappingNode> entries = new ArrayList<>();
    for (Node item : items.getValue()) {
      if (!(item instanceof MappingNode keys)) {
        throw at(item, "each " + kind + " needs keys, as in '- " + example + "'");
      }
      entries.add(keys);
    }
    return entries;
  }

  private void applyLayers(Node node) throws IOException {
    for (MappingNode layer : entriesOf(node, "layer", "inputs: a.tif")) {
      options.build.source.layers.add(layerOf(layer));
    }
  }

  private void applyExports(Node node) {
    for (MappingNode entries : entriesOf(node, "export", "as: xyz")) {
      ExportOptions export = new ExportOptions();
      OptionKeys exportKeys = export.keys();
      Set<String> given = new HashSet<>();
      Node place = entries;
      try {
        for (NodeTuple entry : entries.getValue()) {
          place = entry.getKeyNode();
          String key = once(entry, given);
          exportKeys.set(key, textsOf(exportKeys, key, entry.getValueNode()));
        }
        place = entries;
        export.check();
      } catch (BadInputException e) {
        throw at(place, "export " + (options.exports.size() + 1) + ": " + e.getMessage());
      }
      options.exports.add(export);
    }
  }

  private LayerOptions layerOf(MappingNode entries) throws IOException {
    String name =
        entries.getValue().stream()
            .filter(
                entry ->
                    entry.getKeyNode() instanceof ScalarNode key
                        && key.getValue().equals("name")
                        && entry.getValueNode() instanceof ScalarNode)
            .map(entry -> "'" + ((ScalarNode) entry.getValueNode()).getValue() + "'")
            .findFirst()
            .orElse(Integer.toString(options.build.source.layers.size() + 1));
    LayerOptions layer = new LayerOptions();
    OptionKeys layerKeys = layer.keys();
    Set<String> given = new HashSet<>();
    for (NodeTuple entry : entries.getValue()) {
      try {
        String key = once(entry, given);
        if (key.equals("inputs")) {
          layer.inputs.addAll(located(list(entry.getValueNode())));
        } else {
          layerKeys.set(key, textsOf(layerKeys, key, entry.getValueNode()));
        }
      } catch (BadInputException e) {
        throw at(entry.getKeyNode(), "layer " + name + ": " + e.getMessage());
      }
    }
    if (layer.inputs.isEmpty()) {
      throw at(entries, "layer " + name + " has no inputs");
    }
    return layer;
  }

  private static String once(NodeTuple entry, Set<String> seen) {
    String key = scalar(entry.getKeyNode());
    if (!seen.add(key)) {
      throw new BadInputException("'" + key + "' is given twice");
    }
    return key;
  }

  private void applyInputs(List<String> inputs) throws IOException {
    if (options.build.source.inputs.isEmpty()) {
      options.build.source.inputs.addAll(located(inputs));
    }
  }

  /** A relative input is looked for in the working folder, and then beside the job file. */
  private List<String> located(List<String> inputs) throws IOException {
    List<String> located = new ArrayList<>();
    for (String input : inputs) {
      located.add(Inputs.inWorkingFolderOrBeside(storage, input, location));
    }
    return located;
  }

  private void applyOption(String key, Node value) throws IOException {
    OptionKeys keys =
        takers.stream().filter(each -> each.has(key)).findFirst().orElse(takers.get(0));
    String[] texts = textsOf(keys, key, value);
    if (key.equals("geoid") && !texts[0].equalsIgnoreCase(Geoid.BUILT_IN)) {
      texts[0] = located(List.of(texts[0])).get(0);
    }
    if (flags.hasMatchedOption("--" + key)) {
      keys.parse(key, texts);
    } else {
      keys.set(key, texts);
    }
  }

  /** The value as on the command line: a text for each time that the option would be given. */
  private static String[] textsOf(OptionKeys keys, String key, Node value) {
    if (keys.isFlag(key) && value.getTag().equals(Tag.BOOL)) {
      return new String[] {String.valueOf(scalar(value).matches("(?i)true|yes|on"))};
    }
    if (key.matches("bounds|valid-range")) {
      return new String[] {String.join(",", list(value))};
    }
    List<String> texts =
        key.equals("select")
            ? settings(value)
            : keys.isRepeatable(key) ? list(value) : List.of(scalar(value));
    BadInputException.require(!texts.isEmpty(), "the list is empty");
    return texts.toArray(String[]::new);
  }

  private static List<String> settings(Node node) {
    return node instanceof MappingNode map
        ? map.getValue().stream()
            .map(entry -> scalar(entry.getKeyNode()) + "=" + scalar(entry.getValueNode()))
            .toList()
        : list(node);
  }

  private static List<String> list(Node node) {
    return node instanceof SequenceNode items
        ? items.getValue().stream().map(JobFile::scalar).toList()
        : List.of(scalar(node));
  }

  private static String scalar(Node node) {
    if (!(node instanceof ScalarNode scalar)) {
      throw new BadInputException("a single value is needed here, not a list or a map");
    }
    if (scalar.getTag().equals(Tag.NULL)) {
      throw new BadInputException("the value is missing");
    }
    return scalar.getValue();
  }
}
