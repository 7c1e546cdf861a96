"""The proofs in `book/proofs`: their claims, the check by Coq, and their place in the pages."""
