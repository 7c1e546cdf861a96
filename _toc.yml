format: jb-book
root: book/intro
parts:
  - caption: The algorithms
    chapters:
      - file: book/problem
      - file: book/linear_unc_max
      - file: book/linear_card
      - file: book/linear_stream
      - file: book/stream_proof
      - file: book/multi_pass_linear
      - file: book/interlace_greedy
      - file: book/interpolated_greedy
      - file: book/derandomization
  - caption: A closer look
    chapters:
      - file: book/playground
      - file: book/baselines
      - file: book/tightness
      - file: book/checked
      - file: book/errata
  - caption: The experiments
    chapters:
      - file: notebooks/report
      - file: notebooks/single_pass
      - file: notebooks/maxcut
      - file: notebooks/revmax
      - file: notebooks/large_k
      - file: notebooks/eps
      - file: notebooks/second_stage
      - file: notebooks/offline
      - file: notebooks/parameters
      - file: notebooks/your_own
      - file: book/reproducing
      - file: data/README
  - caption: Beyond the paper
    chapters:
      - file: book/linear_window
      - file: notebooks/little_memory
      - file: book/forget_lightest
  - caption: Your own problem
    chapters:
      - file: book/install
      - file: book/choosing
      - file: book/own_data
      - file: book/upper_bounds
      - file: book/maximize
      - file: book/file_formats
      - file: book/speed
  - caption: Reference
    chapters:
      - file: book/tightness_appendix
      - file: book/statements
      - file: book/in_the_page
      - file: book/api
      - file: book/notation
      - file: book/map
      - file: book/bibliography
