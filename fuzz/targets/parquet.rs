#![no_main]

diam_fuzz::target!(Parquet);
