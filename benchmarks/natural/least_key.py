import heapq

events = [(i * 7919 % 9999991, i) for i in range(50000)]
heapq.heapify(events)
check = 0
while events:
    check = (check * 31 + heapq.heappop(events)[1]) % 1000003
print(check)
