package dev.weft.examples;

import dev.weft.api.JavaSparkContext;
import dev.weft.core.AccumulatorV2;
import java.util.HashMap;
import java.util.Map;

/** Prints what {@link HotCategories} does, counted with an accumulator and no shuffle. */
public final class HotCategoriesAccumulator {
  private HotCategoriesAccumulator() {}

  public static void main(String[] args) {
    try (JavaSparkContext sc = Examples.start("HotCategoriesAccumulator VISITS", args)) {
      HeatByCategory heat = new HeatByCategory();
      sc.sc().register(heat);
      Visit.read(sc, args[0]).foreach(heat::add);
      Heat.topTen(heat.value())
          .forEach(entry -> System.out.println(entry._1() + "\t" + entry._2()));
    }
  }

  private static final class HeatByCategory extends AccumulatorV2<Visit, Map<Long, Heat>> {
    private static final long serialVersionUID = 1L;

    private final HashMap<Long, Heat> categories = new HashMap<>();

    @Override
    public boolean isZero() {
      return categories.isEmpty();
    }

    @Override
    public HeatByCategory copy() {
      HeatByCategory copy = new HeatByCategory();
      copy.merge(this);
      return copy;
    }

    @Override
    public void reset() {
      categories.clear();
    }

    @Override
    public void add(Visit visit) {
      visit.heat().forEach(entry -> categories.merge(entry._1(), entry._2(), Heat::plus));
    }

    @Override
    public void merge(AccumulatorV2<Visit, Map<Long, Heat>> other) {
      other.value().forEach((category, heat) -> categories.merge(category, heat, Heat::plus));
    }

    @Override
    public Map<Long, Heat> value() {
      return categories;
    }
  }
}
