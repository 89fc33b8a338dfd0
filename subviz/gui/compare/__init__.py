"""The Compare tab: several runs on one instance."""
