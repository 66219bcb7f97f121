<XTbML><Table><TableDescription>Select</TableDescription><AxisName>Age</AxisName><Axis><Y t="0">0.1</Y><Y t="1">0.2</Y></Axis></Table>
<Table><TableDescription>Ultimate</TableDescription><AxisName>Age</AxisName><Axis><Y t="1">0.3</Y><Y t="2">1</Y></Axis></Table></XTbML>
