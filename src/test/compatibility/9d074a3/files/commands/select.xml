<?xml version="1.0" encoding="utf-8"?>
<XTbML><ContentClassification><ContentType tc="4">Insured Lives Mortality</ContentType><TableName>Made up</TableName></ContentClassification>
<Table><MetaData><ScalingFactor>0</ScalingFactor><TableDescription>Select</TableDescription><AxisDef><AxisName>Age</AxisName></AxisDef><AxisDef><AxisName>Duration</AxisName></AxisDef></MetaData>
<Values><Axis t="0"><Axis><Y t="1">0.1</Y><Y t="2">.2</Y></Axis></Axis><Axis t=" 1 "><Axis><Y t="1"></Y><Y t="2">3E-01</Y></Axis></Axis></Values></Table>
<Table><MetaData><TableDescription>Ultimate</TableDescription><AxisDef><AxisName>Age</AxisName></AxisDef></MetaData>
<Values><Axis><Y t="2">0.4</Y><Y t="3">1</Y></Axis></Values></Table></XTbML>
