"""What the columns of a table are. Files and data frames are judged here, by the same signs."""
