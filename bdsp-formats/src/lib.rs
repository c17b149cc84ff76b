//! JSON, BDP, BDSF and BeeSon for the bdsp toolkit.
