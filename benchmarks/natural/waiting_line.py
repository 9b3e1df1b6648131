from collections import deque

waiting, served = deque(range(300000)), 0
while waiting:
    job = waiting.popleft()
    served += job
    if job % 3 == 0:
        waiting.append(job + 1)
print(served)
