//! Rule-based transfer candidates.
