"""What the teacher reads after grading: the tables of marks, the review list and the report."""
