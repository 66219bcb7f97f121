"""Writes the Parquet files of this folder, other than policies.parquet, with pyarrow."""
from datetime import date, datetime, timezone
from decimal import Decimal

import pyarrow as pa
import pyarrow.parquet as pq

types = pa.table({
    "long": pa.array([9007199254740993, None, -1], pa.int64()),
    "unsigned": pa.array([4000000000, None, 0], pa.uint32()),
    "list": pa.array([[1, 2], None, []]),
    "float": pa.array([0.05, None, float("nan")], pa.float32()),
    "double": pa.array([1.234, 2.0, None]),
    "decimal": pa.array([Decimal("1234.50"), None, Decimal("-0.01")], pa.decimal128(12, 2)),
    "category": pa.array(["Gold", None, "Männer"]).dictionary_encode(),
    "flag": pa.array([True, None, False]),
    "date": pa.array([date(2026, 4, 3), None, date(1930, 1, 1)]),
    "local": pa.array([datetime(2026, 4, 3), None, datetime(1969, 12, 31, 9, 30)], pa.timestamp("ns")),
    "instant": pa.array(
        [datetime(2026, 4, 3, tzinfo=timezone.utc), None, datetime(2026, 4, 2, 22, tzinfo=timezone.utc)],
        pa.timestamp("ms", "UTC")),
    "struct": pa.array([{"a": 1}, None, {"a": 2}]),
    "nothing": pa.nulls(3),
})
for codec in ["none", "snappy", "gzip", "lz4", "brotli"]:
    pq.write_table(types, f"types_{codec}.parquet", compression=codec, row_group_size=2,
                   store_schema=False, write_statistics=False)
pq.write_table(types, "types_zstd.parquet", compression="zstd", data_page_version="2.0",
               store_decimal_as_integer=True, store_schema=False, write_statistics=False)

# As Spark writes timestamps, and as pandas writes a frame that is indexed by the id.
issued = pa.array([datetime(2026, 4, 3), datetime(2026, 4, 2, 22)], pa.timestamp("us"))
frame = pa.table({"issued": issued, "policy": ["A1", "A2"]})
pq.write_table(frame.replace_schema_metadata({"pandas": '{"index_columns": ["policy"]}'}),
               "indexed.parquet", use_deprecated_int96_timestamps=True)

# A few bytes that stand for 70 million cells.
pq.write_table(pa.table({name: pa.nulls(7_000_000, pa.int8()) for name in "abcdefghij"}),
               "huge.parquet", row_group_size=7_000_000, max_rows_per_page=7_000_000, store_schema=False)
