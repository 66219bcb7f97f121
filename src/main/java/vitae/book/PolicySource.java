package vitae.book;

import vitae.compile.PolicyFailure;

/** Where the policies of a run come from. */
public interface PolicySource {
  /** Adds policies to a batch until it is full, or there are no more. */
  void fill(IdentifiedBatch rows);

  /** A policy of a batch in words, as in {@code policy 7 (book.csv, row 8)}. */
  String describe(IdentifiedBatch rows, int policy);

  /** Whether a failure means only that the product does not offer the policy. */
  default boolean isNotOffered(PolicyFailure failure) {
    return false;
  }

  /** The share that has been read, or 0 if that is not known. */
  double progress();
}
