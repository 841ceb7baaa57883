//! Checks each page before the `parquet` crate decodes it, where that would panic or take memory
//! on the word of a damaged header.

use parquet::basic::{Encoding, Type};
use parquet::column::page::{Page, PageMetadata, PageReader};
use parquet::errors::{ParquetError, Result};

use crate::limits::MAX_PAGE_BYTES;

pub(super) struct CheckedPages {
    pages: Box<dyn PageReader>,
    physical: Type,
    has_dictionary: bool,
}

impl CheckedPages {
    pub fn new(pages: Box<dyn PageReader>, physical: Type) -> Self {
        Self { pages, physical, has_dictionary: false }
    }

    fn fault(&mut self, page: &Page) -> Option<&'static str> {
        let size = page.buffer().len();
        let is_coded =
            matches!(page.encoding(), Encoding::PLAIN_DICTIONARY | Encoding::RLE_DICTIONARY);
        match page {
            _ if size > MAX_PAGE_BYTES => Some("a page is larger than the limit"),
            Page::DictionaryPage { num_values, .. } => {
                self.has_dictionary = true;
                let most = if self.physical == Type::BOOLEAN { 8 * size } else { size };
                (*num_values as usize > most).then_some("a dictionary is shorter than it says")
            }
            _ => (is_coded && !self.has_dictionary).then_some("a dictionary is missing"),
        }
    }
}

impl Iterator for CheckedPages {
    type Item = Result<Page>;

    fn next(&mut self) -> Option<Self::Item> {
        self.get_next_page().transpose()
    }
}

impl PageReader for CheckedPages {
    fn get_next_page(&mut self) -> Result<Option<Page>> {
        let page = self.pages.get_next_page()?;
        match page.as_ref().and_then(|page| self.fault(page)) {
            Some(fault) => Err(ParquetError::General(fault.to_owned())),
            None => Ok(page),
        }
    }

    fn peek_next_page(&mut self) -> Result<Option<PageMetadata>> {
        self.pages.peek_next_page()
    }

    fn skip_next_page(&mut self) -> Result<()> {
        self.pages.skip_next_page()
    }
}
