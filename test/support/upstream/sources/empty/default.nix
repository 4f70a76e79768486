# An empty source. Nothing reads more of it than this.
{ }
