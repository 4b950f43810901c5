package org.cubetiler.cli;

import java.io.IOException;
import java.util.concurrent.Callable;
import org.cubetiler.geometry.mapping.Method;
import org.cubetiler.tiling.option.BuildOptions;
import org.cubetiler.use.analysis.Shader;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "shader",
    description =
        "Prints GLSL ES 3.0 for a method's two transforms, and for a lookup in a samplerCube.")
final class ShaderCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Option(
      names = "--method",
      paramLabel = "NAME[:C]",
      description = "Default: " + BuildOptions.DEFAULT_METHOD + ".")
  Method method = Method.parse(BuildOptions.DEFAULT_METHOD);

  @Override
  public Integer call() throws IOException {
    spec.commandLine().getOut().print(Shader.of(method));
    return 0;
  }
}
