//! The contents of WAM objects and images as listings, data and graphs.
