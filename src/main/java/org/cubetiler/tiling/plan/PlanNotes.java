package org.cubetiler.tiling.plan;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.UUID;
import org.cubetiler.input.file.SourceFile;
import org.cubetiler.input.layer.Layer;
import org.cubetiler.input.layer.LayerStack;
import org.cubetiler.tiling.option.LayerRequest;

/** What a user should hear of a plan before it is run. */
public final class PlanNotes {
  private static final int WASTE_FACTOR = 16;

  private PlanNotes() {}

  public static List<String> of(BuildPlan plan, List<LayerRequest> asked) {
    List<String> notes = new ArrayList<>();
    if (plan.stack().files().stream().anyMatch(file -> !file.bands().palette().isEmpty())) {
      notes.add(
          plan.stack().bands().rgb()
              ? "note: the source has a palette, and is resampled as its colours"
              : "note: the source has a palette, so its classes are kept, with --resampling mode");
    }
    if (plan.stack().files().stream()
        .anyMatch(file -> file.vertical().classes() && file.bands().palette().isEmpty())) {
      notes.add(
          "note: the source says that its values are classes, so they are kept, with --resampling"
              + " mode");
    }
    notes.addAll(of(plan.stack(), asked));
    plan.madeAdaptive()
        .ifPresent(
            adaptive -> {
              long even = new TileCounts(plan).total();
              long uneven = new TileCounts(adaptive).total();
              if (even > WASTE_FACTOR * uneven) {
                notes.add(
                    String.format(
                        Locale.ROOT,
                        "note: this build writes up to %,d tiles; with --depth adaptive, which is"
                            + " deep only where the files are fine, it would write up to %,d",
                        even,
                        uneven));
              }
            });
    return notes;
  }

  /** The notes that hold whatever is made of the layers. */
  public static List<String> of(LayerStack stack, List<LayerRequest> asked) {
    List<String> notes = new ArrayList<>(HeightNotes.of(stack));
    Set<UUID> hidden = stack.hiddenFiles();
    for (Layer layer : stack.layers()) {
      List<SourceFile> files =
          layer.source().files().stream().filter(file -> hidden.contains(file.id())).toList();
      if (files.size() == layer.source().files().size()) {
        notes.add(
            "warning: layer '"
                + layer.name()
                + "' is wholly hidden by the layers above it; later layers lie on top");
      } else if (!files.isEmpty()) {
        notes.add(
            "warning: "
                + files.get(0).location()
                + (files.size() > 1 ? " and " + (files.size() - 1) + " more are" : " is")
                + " wholly hidden by later files");
      }
    }
    if (!stack.blends() && asked.stream().anyMatch(layer -> layer.blend() > 0)) {
      notes.add(
          "warning: the blend has no effect, as no layer and no --fill lies under it; for a DEM"
              + " alone use --close-gaps");
    }
    return notes;
  }
}
