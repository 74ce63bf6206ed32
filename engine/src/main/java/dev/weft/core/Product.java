package dev.weft.core;

import java.io.Serializable;
import java.util.Objects;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** What all tuples share: they print, hash and match as Scala's do, and sort field by field. */
public abstract sealed class Product implements Serializable, Comparable<Product>
    permits Tuple2, Tuple3, Tuple4, Tuple5, Tuple6, Tuple7, Tuple8, Tuple9 {
  private static final long serialVersionUID = 1L;
  private static final int SCALA_PRODUCT_SEED = 0xcafebabe;
  private static final int NAME_HASH_WITHOUT_DIGIT = "Tuple".hashCode() * 31;

  Product() {}

  /** Whether it is not of a program's subclass. Named so that Jackson sees no property in it. */
  @Internal
  public boolean plain() {
    return getClass().getSuperclass() == Product.class;
  }

  /** The number of fields. */
  public abstract int productArity();

  /** The field at a position counted from 0. */
  public abstract @Nullable Object productElement(int index);

  @Override
  public int compareTo(Product other) {
    int shared = Math.min(productArity(), other.productArity());
    for (int i = 0; i < shared; i++) {
      int order = Keys.compare(productElement(i), other.productElement(i));
      if (order != 0) {
        return order;
      }
    }
    return Integer.compare(productArity(), other.productArity());
  }

  @Override
  public boolean equals(@Nullable Object other) {
    if (!(other instanceof Product that) || that.productArity() != productArity()) {
      return false;
    }
    for (int i = 0; i < productArity(); i++) {
      Object mine = productElement(i);
      Object theirs = that.productElement(i);
      if (!Objects.equals(mine, theirs) && !Numbers.equal(mine, theirs)) {
        return false;
      }
    }
    return true;
  }

  @Override
  public int hashCode() {
    return hash(false);
  }

  /** MurmurHash3 over the class's name and the fields, which decides the partition of a key. */
  final int hash(boolean asKey) {
    int arity = productArity();
    Dialect dialect = Dialect.get();
    int hash =
        dialect != null && dialect.hasOldTuples()
            ? SCALA_PRODUCT_SEED
            : Murmur.mix(SCALA_PRODUCT_SEED, NAME_HASH_WITHOUT_DIGIT + '0' + arity);
    for (int i = 0; i < arity; i++) {
      Object field = productElement(i);
      hash =
          Murmur.mix(
              hash,
              field instanceof Number number
                  ? Numbers.hash(number)
                  : asKey ? Keys.hash(field) : Objects.hashCode(field));
    }
    return Murmur.finish(hash, arity);
  }

  @Override
  public String toString() {
    StringJoiner text = new StringJoiner(",", "(", ")");
    for (int i = 0; i < productArity(); i++) {
      text.add(String.valueOf(productElement(i)));
    }
    return text.toString();
  }
}
