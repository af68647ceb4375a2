//! What people and programs read: tables, pages and figures.

mod formats;
mod junit;
mod pages;
mod standings;
