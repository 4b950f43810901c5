package org.cubetiler.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import org.cubetiler.base.failure.BadInputException;
import org.cubetiler.tiling.option.Converters;
import org.cubetiler.tiling.spark.SparkVersion;
import org.cubetiler.tiling.stage.WarmUp;
import org.cubetiler.use.analysis.Tuning;
import org.slf4j.LoggerFactory;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;

/** The {@code cubetiler} command. */
@Command(
    name = "cubetiler",
    description = "Turns the rasters of a planet into cube-face tile pyramids, on Apache Spark.",
    scope = CommandLine.ScopeType.INHERIT,
    mixinStandardHelpOptions = true,
    versionProvider = Main.Version.class,
    sortOptions = false,
    abbreviateSynopsis = true,
    usageHelpWidth = 100,
    exitCodeListHeading = "%nExit codes:%n",
    exitCodeList = {
      "0:done",
      "1:the run failed",
      "2:bad usage or bad input",
      "3:another run holds the output"
    })
public final class Main {
  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      String version = Main.class.getPackage().getImplementationVersion();
      return new String[] {"cubetiler " + Objects.requireNonNullElse(version, "(unpackaged)")};
    }
  }

  private static final List<Class<?>> COMMANDS =
      List.of(
          BuildCommand.class,
          RegridCommand.class,
          IngestCommand.class,
          InfoCommand.class,
          SampleCommand.class,
          VerifyCommand.class,
          ServeCommand.class,
          ExportCommand.class,
          AnalyzeCommand.class,
          ShaderCommand.class);

  private Main() {}

  public static void main(String[] arguments) {
    System.setProperty("java.awt.headless", "true");

    if (arguments.length > 0
        && arguments[0].equals("build")
        && System.getProperty("slf4j.provider") != null) {
      // Only without Log4j, which must not be used while it starts.
      LoggerFactory.getILoggerFactory();
      WarmUp.tables();
    }
    int code =
        run(
            new PrintWriter(System.out, true, StandardCharsets.UTF_8),
            new PrintWriter(System.err, true, StandardCharsets.UTF_8),
            arguments);
    // A cluster manager expects a successful driver to return.
    if (code != 0) {
      System.exit(code);
    }
  }

  /** Runs a command, and returns its exit code. */
  public static int run(PrintWriter out, PrintWriter err, String... arguments) {

    CommandLine command = parser(commandsFor(arguments)).setOut(out).setErr(err);
    command.setParameterExceptionHandler((e, ignored) -> Failures.reportUsage(e, err));
    command.setExecutionExceptionHandler((e, ignored, parsed) -> Failures.report(e, err));
    try {
      SparkVersion.requireSupported();
      return command.execute(arguments);
    } catch (OutOfMemoryError | IOException | BadInputException e) {
      return Failures.report(e, err);
    } finally {
      out.flush();
      err.flush();
    }
  }

  /**
   * Only the one that is named, if one is, as reading all their options takes a tenth of a second.
   */
  static CommandSpec commandsFor(String... arguments) {
    List<Class<?>> named =
        COMMANDS.stream()
            .filter(
                type ->
                    arguments.length > 0
                        && type.getAnnotation(Command.class).name().equals(arguments[0]))
            .toList();
    CommandLine main = new CommandLine(new Main());
    (named.isEmpty() ? COMMANDS : named).forEach(main::addSubcommand);
    return main.getCommandSpec();
  }

  static CommandLine parser(Object command) {
    CommandLine parser = Converters.parser(command);
    Converters.addChoice(parser, Tuning.class);
    return parser;
  }
}
