package vitae.spark;

import java.io.Serializable;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.jspecify.annotations.Nullable;
import vitae.book.PolicyFile;
import vitae.book.passes.PassEngine;
import vitae.compile.Batch;
import vitae.compile.BatchValuer;
import vitae.compile.KernelCompiler;
import vitae.compile.PolicyFailure;
import vitae.compile.RateScaleMonitor;
import vitae.compile.ir.ValuationTask;
import vitae.eval.LargeStackPool;
import vitae.eval.Session;
import vitae.model.Formula;
import vitae.model.Program;
import vitae.output.OutputSelection;
import vitae.source.Diagnostic;

/**
 * A product applied to the rows of one book. It is broadcast, so each executor compiles it once.
 */
final class BroadcastValuation implements Serializable {
  private static final long serialVersionUID = 1;

  /** {@code own} are the inputs that the book gives, which come first among the compiler's. */
  private record Prepared(
      ProductBundle.Unpacked product,
      PolicyFile columns,
      ValuationTask own,
      KernelCompiler compiler) {}

  private final ProductBundle bundle;
  private final HeaderOnlySheet header;
  private final int[] kept;

  /** The time zone of the session, by its id. */
  private final String zone;

  private transient @Nullable Prepared prepared;

  /** {@code kept} are the positions of the columns that are copied to the results. */
  BroadcastValuation(ProductBundle bundle, HeaderOnlySheet header, int[] kept, String zone) {
    this.zone = zone;
    this.bundle = bundle;
    this.header = header;
    this.kept = kept;
  }

  private synchronized Prepared prepared() {
    if (prepared == null) {
      prepared = LargeStackPool.call(this::prepare);
    }
    return prepared;
  }

  private Prepared prepare() {
    ProductBundle.Unpacked product = bundle.unpack();
    Program program = product.program();
    PolicyFile columns = header.columns(bundle, product, bundle.reading(warning -> {}));
    List<Formula> own = columns.given();
    Set<Formula> given = new LinkedHashSet<>(own);
    product.scenarios().values().forEach(inputs -> given.addAll(inputs.keySet()));
    ValuationTask task = OutputSelection.ofRows(program.scope()).task(program, List.copyOf(given));
    return new Prepared(
        product,
        columns,
        new ValuationTask(program, own, List.of(), List.of()),
        new KernelCompiler(task, false));
  }

  /** The results of a partition. They depend on its rows alone, so a task may be run again. */
  Iterator<Row> of(Iterator<Row> policies, Consumer<Diagnostic> warnings) {
    return new Results(prepared(), policies, warnings);
  }

  /** Holds one batch of policies, and values it under one scenario after another. */
  private final class Results implements Iterator<Row> {
    private final Prepared parts;
    private final Iterator<Row> policies;
    private final RowInputReader cells;
    private final BatchValuer valuer;
    private final RateScaleMonitor rates;
    private final Consumer<Diagnostic> warnings;
    private final List<Row> rows = new ArrayList<>();
    private Batch held;
    private Iterator<Map.Entry<String, Map<Formula, Object>>> scenarios =
        Collections.emptyIterator();
    private Iterator<Row> valued = Collections.emptyIterator();

    Results(Prepared parts, Iterator<Row> policies, Consumer<Diagnostic> warnings) {
      this.parts = parts;
      this.policies = policies;
      this.cells =
          new RowInputReader(
              header,
              parts.own().program().scope(),
              parts.columns(),
              bundle.reading(warning -> {}),
              ZoneId.of(zone, ZoneId.SHORT_IDS));
      this.valuer =
          PassEngine.local(1, null)
              .during(() -> new BatchValuer(parts.compiler(), Session.USUAL_STEPS, warnings));
      this.rates = new RateScaleMonitor(parts.own());
      this.warnings = warnings;
      this.held = new Batch(parts.own(), 0);
    }

    @Override
    public boolean hasNext() {
      return valued.hasNext() || scenarios.hasNext() || policies.hasNext();
    }

    @Override
    public Row next() {
      if (!valued.hasNext()) {
        if (!scenarios.hasNext()) {
          read();
        }
        Map.Entry<String, Map<Formula, Object>> scenario = scenarios.next();
        Batch batch = under(scenario.getValue());
        parts.compiler().admit(batch);
        valued = LargeStackPool.call(() -> value(batch, scenario.getKey())).iterator();
      }
      return valued.next();
    }

    private void read() {
      rows.clear();
      held = new Batch(parts.own(), Batch.FULL);
      do {
        Row row = policies.next();
        rows.add(row);
        cells.read(row, held, held.add());
      } while (!held.isFull() && policies.hasNext());
      rates.check(held, warnings);
      scenarios = parts.product().scenarios().entrySet().iterator();
    }

    private Batch under(Map<Formula, Object> scenario) {
      List<Formula> given = parts.compiler().task().given();
      Batch batch = new Batch(parts.compiler().task(), held.size());
      for (int policy = 0; policy < held.size(); policy++) {
        batch.add();
        for (int k = 0; k < given.size(); k++) {
          Object value = scenario.get(given.get(k));
          if (value == null && k < parts.own().given().size()) {
            value = held.input(policy, k);
          }
          if (value != null) {
            batch.set(policy, k, value);
          }
        }
        PolicyFailure failure = held.failure(policy);
        if (failure != null) {
          batch.fail(policy, failure);
        }
      }
      return batch;
    }

    private List<Row> value(Batch batch, String scenario) {
      List<Row> results = new ArrayList<>(batch.size());
      valuer.value(batch, policy -> results.add(result(batch, policy, scenario)));
      return results;
    }

    private Row result(Batch batch, int policy, String scenario) {
      List<Formula> outputs = parts.compiler().task().scalars();
      List<@Nullable Object> values = new ArrayList<>(kept.length + outputs.size() + 2);
      for (int column : kept) {
        values.add(rows.get(policy).get(column));
      }
      if (bundle.scenarios != null) {
        values.add(scenario);
      }
      PolicyFailure failure = batch.failure(policy);
      for (int k = 0; k < outputs.size(); k++) {
        values.add(
            failure == null
                ? SparkProduct.cell(outputs.get(k).type(), batch.result(policy, k))
                : null);
      }
      values.add(failure == null ? null : failure.cause());
      return RowFactory.create(values.toArray());
    }
  }
}
