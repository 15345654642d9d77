"""Study, design and model files, validated into typed objects."""
