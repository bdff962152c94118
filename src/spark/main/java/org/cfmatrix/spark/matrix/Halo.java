package org.cfmatrix.spark.matrix;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import scala.Tuple2;

/**
 * The rows around a block, in layers: a product with the own rows reads layer 1, one with layer 1
 * reads layer 2, and so on. With the rows of s - 1 layers and a vector on s, the block takes s
 * steps of a recurrence alone. This is known as the matrix powers kernel.
 */
final class Halo implements Serializable {
  private static final long serialVersionUID = 1;

  /** More steps in a stage would save nothing, and delay the test of a basis. */
  static final int DEEPEST = 64;

  /** The halo may have this share of the block's entries, which bounds the repeated work. */
  private static final double SHARE_OF_ENTRIES = 0.25;

  /** A step with so many entries takes a hundredth of the time that Spark needs for a stage. */
  private static final int FREE_ENTRIES = 300_000;

  private final int block;
  private final RowRanges ranges;
  private final double budget;
  private final double entriesPerRow;

  /** The rows that other blocks have sent; their labels ascend. */
  final LabelledRows rows;

  private final BitSet held = new BitSet();

  /** The layers as indices of {@link #rows}. All but the last are held. */
  private final ArrayList<int[]> layers = new ArrayList<>();

  private long layerEntries;

  /** Asks an owner for some of its rows, and for further layers of them within a budget. */
  static final class Request implements Serializable {
    private static final long serialVersionUID = 1;

    final int block;
    private final long[] labels;
    private final int layers;
    private final double budget;

    Request(int block, long[] labels, int layers, double budget) {
      this.block = block;
      this.labels = labels;
      this.layers = layers;
      this.budget = budget;
    }

    Reply answer(OwnRows own) {
      BitSet seen = new BitSet();
      BitSet granted = new BitSet();
      int[] layer = Arrays.stream(labels).mapToInt(own::rowOf).toArray();
      Arrays.stream(layer).forEach(seen::set);
      long entries = 0;
      for (int depth = 0; depth < layers && entries + entriesOf(own.a, layer) <= budget; depth++) {
        entries += entriesOf(own.a, layer);
        Arrays.stream(layer).forEach(granted::set);
        layer = nextLayer(own.a, layer, seen, own::isOwn);
      }
      return new Reply(own.a, granted);
    }
  }

  /** Whole rows; the labels name the empty ones too. */
  static final class Reply implements Serializable {
    private static final long serialVersionUID = 1;

    private final long[] labels;
    private final Entries entries;

    Reply(LabelledRows a, BitSet rows) {
      labels = rows.stream().mapToLong(row -> a.labels[row]).toArray();
      entries = new Entries(false, rows.stream().map(a::length).sum(), a.im != null);
      for (int row : rows.stream().toArray()) {
        for (int at = a.starts[row]; at < a.starts[row + 1]; at++) {
          entries.add(a.labels[row], a.labels[a.indices[at]], a.re[at], a.imaginary(at));
        }
      }
    }
  }

  /** The first layer alone. */
  Halo(OwnRows own, RowRanges ranges) {
    block = own.block;
    this.ranges = ranges;
    budget = Math.max(FREE_ENTRIES, SHARE_OF_ENTRIES * own.entries());
    entriesPerRow = own.entries() / (own.size() + 1.0);
    long[] first = own.neighbours();
    rows = new LabelledRows(first, 0, own.a.im != null);
    explore(IntStream.range(0, first.length).toArray());
  }

  /** The earlier halo with more rows. */
  Halo(Halo earlier, List<Reply> replies) {
    block = earlier.block;
    ranges = earlier.ranges;
    budget = earlier.budget;
    entriesPerRow = earlier.entriesPerRow;
    Reply old = new Reply(earlier.rows, earlier.held);
    List<Entries> pieces = new ArrayList<>();
    List<long[]> heldLabels = new ArrayList<>();
    pieces.add(old.entries);
    heldLabels.add(old.labels);
    for (Reply reply : replies) {
      pieces.add(reply.entries.ofRows(label -> Arrays.binarySearch(old.labels, label) < 0));
      heldLabels.add(reply.labels);
    }
    long[] first = earlier.labels(1);
    List<long[]> labels = new ArrayList<>(heldLabels);
    labels.add(first);
    pieces.forEach(piece -> labels.add(piece.columns));
    LabelIndex index = new LabelIndex(labels);
    rows = LabelledRows.assemble(index, pieces, earlier.rows.im != null);
    heldLabels.stream().flatMapToLong(Arrays::stream).mapToInt(index::indexOf).forEach(held::set);
    explore(Arrays.stream(first).mapToInt(index::indexOf).toArray());
  }

  private void explore(int[] first) {
    BitSet seen = new BitSet();
    Arrays.stream(first).forEach(seen::set);
    int[] layer = first;
    layers.add(layer);
    while (depth() < DEEPEST
        && Arrays.stream(layer).allMatch(held::get)
        && layerEntries + entriesOf(rows, layer) <= budget) {
      layerEntries += entriesOf(rows, layer);
      layer = nextLayer(rows, layer, seen, row -> !ranges.owns(block, rows.labels[row]));
      layers.add(layer);
    }
  }

  private static long entriesOf(LabelledRows a, int[] layer) {
    return Arrays.stream(layer).mapToLong(a::length).sum();
  }

  /** The allowed rows that the layer reads and that have not been seen, ascending. */
  private static int[] nextLayer(LabelledRows a, int[] layer, BitSet seen, IntPredicate allowed) {
    IntStream.Builder next = IntStream.builder();
    for (int row : layer) {
      for (int at = a.starts[row]; at < a.starts[row + 1]; at++) {
        int column = a.indices[at];
        if (!seen.get(column) && allowed.test(column)) {
          seen.set(column);
          next.add(column);
        }
      }
    }
    return next.build().sorted().toArray();
  }

  /** The steps that the block can take alone. */
  int depth() {
    return layers.size();
  }

  /** Whether the rows of the last layer are likely to fit the budget. */
  boolean mayDeepen() {
    int[] last = layers.get(depth() - 1);
    return depth() < DEEPEST
        && !Arrays.stream(last).allMatch(held::get)
        && layerEntries + entriesPerRow * last.length <= budget;
  }

  /** Asks for what the last layer lacks; each owner gets its share of the remaining budget. */
  Iterator<Tuple2<Integer, Request>> requests() {
    long[] lacking =
        Arrays.stream(layers.get(depth() - 1))
            .filter(row -> !held.get(row))
            .mapToLong(row -> rows.labels[row])
            .toArray();
    List<Tuple2<Integer, Request>> requests = new ArrayList<>();
    if (mayDeepen()) {
      for (Map.Entry<Integer, int[]> owner : ranges.placesByOwner(lacking).entrySet()) {
        long[] labels = Arrays.stream(owner.getValue()).mapToLong(i -> lacking[i]).toArray();
        double share = (budget - layerEntries) * labels.length / lacking.length;
        requests.add(
            new Tuple2<>(owner.getKey(), new Request(block, labels, DEEPEST - depth(), share)));
      }
    }
    return requests.iterator();
  }

  /** The first so many layers, one after the other, as indices of {@link #rows}. */
  int[] ghosts(int depth) {
    return layers.subList(0, depth).stream().flatMapToInt(Arrays::stream).toArray();
  }

  long[] labels(int depth) {
    return Arrays.stream(ghosts(depth)).mapToLong(row -> rows.labels[row]).toArray();
  }

  /** Element k is the number of rows in the first k layers. */
  int[] layerEnds(int depth) {
    int[] ends = new int[depth + 1];
    for (int k = 0; k < depth; k++) {
      ends[k + 1] = ends[k] + layers.get(k).length;
    }
    return ends;
  }

  /** For each owner, the places of its rows among the ghosts. */
  SortedMap<Integer, int[]> placesByOwner(int depth) {
    return ranges.placesByOwner(labels(depth));
  }

  /** Tells each owner which entries of a vector to send. */
  Iterator<Tuple2<Integer, Outbox.Subscription>> subscriptions(int depth) {
    long[] labels = labels(depth);
    int[] ends = layerEnds(depth);
    List<Tuple2<Integer, Outbox.Subscription>> all = new ArrayList<>();
    for (Map.Entry<Integer, int[]> owner : placesByOwner(depth).entrySet()) {
      int[] places = owner.getValue();
      int[] counts =
          Arrays.stream(ends)
              .map(end -> Arrays.binarySearch(places, end))
              .map(found -> found >= 0 ? found : -found - 1)
              .toArray();
      long[] wanted = Arrays.stream(places).mapToLong(place -> labels[place]).toArray();
      all.add(new Tuple2<>(owner.getKey(), new Outbox.Subscription(block, wanted, counts)));
    }
    return all.iterator();
  }
}
