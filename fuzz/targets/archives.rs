#![no_main]

// Behind each mark, so that no input is spent on finding one.
libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    for mark in [&b"PK\x03\x04"[..], b"BZh9", b"\x1f\x8b\x08\0"] {
        let archive = [mark, data.get(mark.len()..).unwrap_or_default()].concat();
        diam_fuzz::check(diam_fuzz::Format::EdgeList, &archive);
    }
});
