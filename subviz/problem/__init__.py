"""What is maximized: instances, their objectives and their generators."""
