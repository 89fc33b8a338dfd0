"""What a learner works with: pages, questions, practice, a tried set, and an instance that is being edited."""
