package org.cubetiler.use.export.texture;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import org.cubetiler.base.text.Numbers;
import org.cubetiler.use.export.raster.FineLayers;
import org.cubetiler.use.export.request.ExportOptions;
import org.cubetiler.use.export.request.ExportRequest;
import org.cubetiler.use.export.request.LightFilter;
import org.cubetiler.use.export.request.Terrain;

/** What a user should hear of a cube texture. */
final class TextureNotes {
  private TextureNotes() {}

  /** What the texels are, to follow a description of the files. */
  static String contentOf(ExportRequest request, CubeTexture texture) {
    ExportOptions options = request.options();
    String unit = request.manifest().vertical().unit();
    StringBuilder content = new StringBuilder();
    if (options.normals) {
      content.append(", of normals");
    }
    if (options.filter != null) {
      content.append(
          options.filter == LightFilter.SPECULAR ? ", of specular light" : ", of irradiance");
    }
    if (options.mirror) {
      content.append(", mirrored");
    }
    if (texture.format() == TexelFormat.R16_UNORM) {
      content.append(", in which 0 is ").append(texture.keys().get(CubeTexture.MIN));
      content.append(" and 65535 is ").append(texture.keys().get(CubeTexture.MAX));
      content.append(unit == null ? "" : " " + unit);
    }
    return content.toString();
  }

  static List<String> warnings(ExportRequest request, CubeTexture texture) {
    List<String> warnings =
        new ArrayList<>(
            request.options().filter == null ? FineLayers.warnings(request) : List.of());
    TexelFormat format = texture.format();
    DoubleSummaryStatistics range = CubeTexture.rangeOf(request);
    double largest = Math.max(range.getMax(), -range.getMin());
    if (format.isFloat()
        && format.channelBytes == 2
        && largest > Packing.MAX_HALF
        && !request.options().normals
        && !CubeTexture.isDecoded(request)) {
      warnings.add(
          "the values reach a size of "
              + Numbers.rounded(largest, 6)
              + ", and any above "
              + Numbers.exact(Packing.MAX_HALF)
              + ", the largest half float, is clamped");
    }
    if (Terrain.hasGaps(request.manifest())) {
      if (format == TexelFormat.R16_UNORM) {
        warnings.add(
            "r16 cannot mark a gap, so places without data get "
                + Numbers.exact(Math.max(range.getMin(), Math.min(range.getMax(), 0)))
                + "; to choose their value, build with --fill or --close-gaps");
      } else if (request.options().filter != null) {
        warnings.add("places without data give no light; to choose theirs, build with --fill");
      }
    }
    if (format.isUastc() && texture.mips().side() % 4 != 0) {
      warnings.add(
          "its side, "
              + texture.mips().side()
              + ", is no multiple of 4, which WebGL and Direct3D need for compressed textures");
    }
    return warnings;
  }
}
