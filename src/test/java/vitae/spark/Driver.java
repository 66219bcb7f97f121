package vitae.spark;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.function.FilterFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import vitae.compile.Batch;

/**
 * The application that {@link SparkIT} submits. It does several things, since a cluster is slow to
 * start.
 */
public final class Driver {
  private Driver() {}

  public static void main(String[] arguments) throws IOException {
    SparkSession spark = SparkSession.builder().getOrCreate();
    String marker = Path.of("failed once").toAbsolutePath().toString();
    // Partition 1 fails on its first attempt, when a whole batch has already been valued.
    int[] seen = {0};
    FilterFunction<Row> flaky =
        row -> {
          TaskContext task = TaskContext.get();
          if (task.partitionId() == 1
              && task.attemptNumber() == 0
              && ++seen[0] > Batch.FULL + 100) {
            Files.writeString(Path.of(marker), String.valueOf(ProcessHandle.current().pid()));
            throw new IllegalStateException("a failure that the test has asked for");
          }
          return true;
        };
    Files.writeString(Path.of("driver"), String.valueOf(ProcessHandle.current().pid()));
    spark
        .read()
        .option("header", true)
        .schema(
            "id string, x int, sum_insured decimal(12, 2), class string, smoker boolean, start"
                + " date, agent string")
        .csv("typed.csv")
        .repartition(2)
        .write()
        .parquet("book.parquet");
    Dataset<Row> policies = spark.read().parquet("book.parquet").filter(flaky);

    SparkProduct product = new SparkProduct(Path.of("cover.vitae")).set("loading", "10%");
    Dataset<Row> results = product.value(policies);
    results.write().parquet("results.parquet");

    BookFiles.write(spark.read().parquet("results.parquet"), "retried.csv");
    job(spark, "messy", "cover.vitae --policies messy.csv");
    job(spark, "rows", "cover.vitae --policies book.parquet --scenarios rows.csv --totals");
    job(spark, "paths", "cover.vitae --policies book.parquet --scenarios paths.csv --totals");
    job(spark, "doubt", "cover.vitae --policies doubt.csv");
    job(spark, "broken", "broken.vitae --policies messy.csv");
    books(spark);
    spark.stop();
  }

  private static void books(SparkSession spark) throws IOException {
    Dataset<Row> inforce =
        spark.read().option("header", true).option("inferSchema", true).csv("policies.csv");

    Dataset<Row> outputs =
        new SparkProduct(Path.of("company.vitae"))
            .product("company")
            .book("inforce", inforce)
            .book("riders", "riders.csv")
            .outputs(spark);

    BookFiles.write(outputs, "company-out.csv");
    job(spark, "shares", "shares.vitae --book inforce=policies.csv --partitions 3");
    job(spark, "fund", "company.vitae --book members=policies.csv");
    job(spark, "unknown", "company.vitae --product company --book inforce=unknown.csv");
    job(
        spark,
        "joined",
        "shares.vitae --product share --policies named.csv --id No --column id=No");
  }

  /** Leaves the results in NAME-out.csv, and the messages and exit status in NAME.err. */
  private static void job(SparkSession spark, String name, String arguments) throws IOException {
    try (PrintWriter err = new PrintWriter(name + ".err", UTF_8)) {
      int status =
          Job.run(() -> spark, err, (arguments + " --out " + name + "-out.csv").split(" "));
      err.println("status " + status);
    }
  }
}
