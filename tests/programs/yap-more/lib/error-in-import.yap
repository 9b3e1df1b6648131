- function: share(total, people)
  do:
    - return: total / people
