//! Translation of marked-up text.
