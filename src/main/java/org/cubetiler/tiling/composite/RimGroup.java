package org.cubetiler.tiling.composite;

import java.util.List;

/**
 * The texels of a layer's rim within an aligned square of 2^{@code size} texels a side, as one.
 *
 * @param place their centroid, with the distance to the nearest of them as its radius
 * @param difference per plane, the mean of the layer minus what lies below it
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and read in the innermost loop.
record RimGroup(int size, Cap place, int texels, double[] difference) {
  /** Merges groups of one texel each into a group of a size. */
  static RimGroup of(int size, List<RimGroup> members) {
    double[] sum = new double[3];
    double[] difference = new double[members.get(0).difference.length];
    for (RimGroup member : members) {
      sum[0] += member.place.x();
      sum[1] += member.place.y();
      sum[2] += member.place.z();
      for (int plane = 0; plane < difference.length; plane++) {
        difference[plane] += member.difference[plane] / members.size();
      }
    }
    Cap centroid =
        new Cap(sum[0] / members.size(), sum[1] / members.size(), sum[2] / members.size(), 0);
    double nearest =
        members.stream().mapToDouble(member -> centroid.gapTo(member.place)).min().orElseThrow();
    return new RimGroup(
        size,
        new Cap(centroid.x(), centroid.y(), centroid.z(), nearest),
        members.size(),
        difference);
  }
}
