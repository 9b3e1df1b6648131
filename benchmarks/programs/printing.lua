io.stdout:setvbuf("full")
for i = 0, io.read("*n") - 1 do io.write("line ", i, ": ", i * i % 1000, "\n") end
