#![no_main]

// Every input lands in a column of WKT points.
libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let table = [b"name;WKT\na;POINT (1 2)\nb;POINT (3 4)\nc;POINT", data].concat();
    diam_fuzz::check(diam_fuzz::Format::PointTable, &table);
});
