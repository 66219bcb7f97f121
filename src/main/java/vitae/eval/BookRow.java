package vitae.eval;

import java.io.Serializable;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import vitae.data.DataException;
import vitae.model.Formula;
import vitae.model.Product;

/**
 * One policy of a book, as its file gives it.
 *
 * @param position its place among the policies, from 0
 * @param line its row in the file
 * @param inputs those that are not blank, each a Double or a String
 * @param fault why the row cannot be read; then its product and inputs mean nothing
 */
public record BookRow(
    long position,
    long line,
    String id,
    Product product,
    Map<Formula, Object> inputs,
    @Nullable DataException fault)
    implements Serializable {}
