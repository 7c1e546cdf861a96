"""The chapters' drawings and step-throughs."""
