"""From bytes to cells: text, workbooks, Parquet, archives and GeoJSON."""
